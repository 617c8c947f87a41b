"""Parts of a running server: the web server, the embedded queue, and answers during an outage."""
