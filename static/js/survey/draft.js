// A survey on this device: the server's last answer, and the typing and photos that it has not taken yet.
class SurveyDraft {
  static PAUSE_MS = 600;
  static RETRY_MS = 5000;
  static TIMEOUT_MS = 30000;
  static PHOTO_TIMEOUT_MS = 300000;

  constructor(setup, onChange) {
    Object.assign(this, { setup, onChange, refused: {}, photos: [], photoErrors: {}, trouble: "", isKept: true });
    // The page itself may be an old copy from the cache.
    const kept = this.#read("state");
    this.state = kept?.version > setup.state.version ? kept : setup.state;
    this.pending = (setup.canEdit && this.#read("pending")) || {};
    if (!setup.canEdit) return;
    addEventListener("online", () => this.send());
    addEventListener("offline", () => this.send());
    document.addEventListener("visibilitychange", () => this.send());
    addEventListener("storage", ({ key }) => {
      if (!key?.startsWith(setup.store)) return;
      this.pending = this.#read("pending") ?? {};
      this.state = this.#read("state") ?? this.state;
      onChange();
    });
    addEventListener("beforeunload", (event) => !this.isKept && this.hasUnsent && event.preventDefault());
    this.#photoStore("readonly", (store) => store.getAll()).then((all) => {
      this.photos.push(...(all ?? []).filter((photo) => photo.store === setup.store));
      this.send();
    });
  }

  get values() {
    return { ...this.state.values, ...this.pending };
  }

  get unsentKeys() {
    return Object.keys(this.pending).filter((key) => !(key in this.refused));
  }

  get hasUnsent() {
    return this.unsentKeys.length + this.photos.length > 0;
  }

  get status() {
    if (this.trouble) return this.isKept ? this.trouble : "unkept";
    return this.hasUnsent ? "sending" : Object.keys(this.refused).length ? "" : "saved";
  }

  set(changes) {
    for (const key in changes) delete this.refused[key];
    this.#write("pending", Object.assign(this.pending, changes));
    this.#sendAfter(SurveyDraft.PAUSE_MS);
    this.onChange();
  }

  removeUnit(id) {
    for (const key of Object.keys(this.pending).filter((each) => each.startsWith(`${id}.`))) {
      delete this.pending[key];
      delete this.refused[key];
    }
    this.set({ [`${id}.removed`]: "1" });
  }

  async addPhoto(file, unit) {
    const photo = { id: `${Date.now()}-${Math.random()}`, store: this.setup.store, unit, file, name: file.name };
    if (!(await this.#photoStore("readwrite", (store) => store.put(photo)))) this.isKept = false;
    this.photos.push(photo);
    this.onChange();
    this.send();
  }

  // One request at a time, so that an older value never overtakes a newer one.
  send() {
    this.queue = (this.queue ?? Promise.resolve()).then(() => this.#sendAll());
    return this.queue;
  }

  async #sendAll() {
    clearTimeout(this.timer);
    try {
      if (!navigator.onLine) throw new Error("offline");
      await this.#sendTyping();
      // A photo can take long on a weak signal, and must not hold up the readings.
      if (this.photos.length) this.upload ??= this.#sendPhotos();
      this.trouble = "";
    } catch (error) {
      this.#failed(error);
    }
    this.onChange();
  }

  #failed(error) {
    this.trouble = error.message === "denied" ? "denied" : "offline";
    this.#sendAfter(SurveyDraft.RETRY_MS);
  }

  async #sendTyping() {
    const sent = { ...this.pending };
    const { state, refused } = await this.#post(this.setup.entriesUrl, new URLSearchParams(sent), SurveyDraft.TIMEOUT_MS);
    this.refused = {};
    for (const key of Object.keys(sent).filter((each) => this.pending[each] === sent[each])) {
      if (key in refused) this.refused[key] = refused[key];
      else delete this.pending[key];
    }
    this.#write("state", (this.state = state));
    this.#write("pending", this.pending);
    if (this.unsentKeys.length) this.#sendAfter(SurveyDraft.PAUSE_MS);
  }

  async #sendPhotos() {
    try {
      while (this.photos.length) {
        const [photo] = this.photos;
        const form = new FormData();
        form.set("unit", photo.unit);
        form.set("file", photo.file, photo.name);
        const { refused } = await this.#post(this.setup.photosUrl, form, SurveyDraft.PHOTO_TIMEOUT_MS);
        if (refused) this.photoErrors[photo.unit] = `${photo.name}: ${refused}`;
        await this.#photoStore("readwrite", (store) => store.delete(photo.id));
        this.photos.shift();
      }
      this.send();
    } catch (error) {
      this.#failed(error);
      this.onChange();
    }
    this.upload = null;
  }

  async #post(url, body, timeout) {
    // The cookie outlives the token in a page that was kept since before the last sign-in.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
    const options = { method: "POST", body, headers: { "X-CSRFToken": token }, redirect: "manual", signal: AbortSignal.timeout(timeout) };
    const response = await fetch(url, options);
    if (!response.ok) throw new Error(response.status < 500 ? "denied" : "offline");
    return response.json();
  }

  #sendAfter(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), milliseconds);
  }

  #read(name) {
    try {
      return JSON.parse(localStorage.getItem(`${this.setup.store}:${name}`));
    } catch {
      return null;
    }
  }

  #write(name, value) {
    try {
      localStorage.setItem(`${this.setup.store}:${name}`, JSON.stringify(value));
    } catch {
      this.isKept = false;
    }
  }

  // Gives undefined where the browser keeps nothing.
  #photoStore(mode, act) {
    return new Promise((resolve, reject) => {
      const opening = indexedDB.open("survey-photos");
      opening.onupgradeneeded = () => opening.result.createObjectStore("photos", { keyPath: "id" });
      opening.onerror = reject;
      opening.onsuccess = () => {
        const transaction = opening.result.transaction("photos", mode);
        const request = act(transaction.objectStore("photos"));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = reject;
        opening.result.close();
      };
    }).catch(() => undefined);
  }
}
