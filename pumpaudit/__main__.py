import sys

from pumpaudit.cli import main

sys.exit(main())
