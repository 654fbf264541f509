// Text that the server has not confirmed is also kept in the browser, so that it outlives a reload or a closed tab.
// With no key, or where the browser gives no storage, it is kept only while the page is open.
export class Unsaved extends Map {
  constructor(key, fields) {
    super();
    this.key = key;
    // For each field, the texts that the server may hold: a draft can arrive although its reply is lost.
    this.onServer = new Map(fields.map(([name, text]) => [name, [text]]));
  }

  // What an earlier page left, except in fields that have since been changed elsewhere, where the newer text stands.
  leftOver() {
    try {
      const stored = this.key ? JSON.parse(localStorage.getItem(this.key)) ?? [] : [];
      return stored.filter(([name, text, onServer]) => {
        const [present] = this.onServer.get(name) ?? [];
        return present !== text.trim() && onServer.includes(present);
      });
    } catch {
      return [];
    }
  }

  notePosted() {
    for (const [name, text] of this) this.onServer.set(name, [...new Set([...this.textsOf(name), text.trim()])]);
    this.store();
  }

  noteSaved(name, text) {
    this.onServer.set(name, [text.trim()]);
    if (this.get(name) === text) this.delete(name);
    this.store();
  }

  textsOf(name) {
    return this.onServer.get(name) ?? [];
  }

  store() {
    if (!this.key) return;
    try {
      const entries = [...this].map(([name, text]) => [name, text, this.textsOf(name)]);
      if (entries.length) localStorage.setItem(this.key, JSON.stringify(entries));
      else localStorage.removeItem(this.key);
    } catch {
      // The page still warns before it is left.
    }
  }
}
