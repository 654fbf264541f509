// Undo and redo. A state is the notation and the selected path.
const LIMIT = 200;

export class History {
  past = [];
  future = [];
  #run;

  // Changes with the same `run`, such as the letters typed into one field, are undone together.
  record(before, run) {
    if (!run || run !== this.#run) this.past = [...this.past.slice(1 - LIMIT), before];
    this.future = [];
    this.#run = run;
  }

  endRun() {
    this.#run = undefined;
  }

  undo(now) {
    return this.#move(this.past, this.future, now);
  }

  redo(now) {
    return this.#move(this.future, this.past, now);
  }

  #move(from, to, now) {
    this.endRun();
    if (from.length) to.push(now);
    return from.pop();
  }
}
