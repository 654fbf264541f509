// Near a deadline, a send that got no reply is repeated unasked. If the server lost it, it counts from the first try.
import { isDeadlineNear } from "./deadlines.js";

const PAUSE = 500;
const PERSISTENCE = 30_000; // the server takes the page's word for no longer

export class Resending {
  constructor(form) {
    this.form = form;
  }

  // The headers for this try.
  begin() {
    clearTimeout(this.timer);
    const earlier = this.firstTry;
    this.firstTry ??= Date.now();
    return earlier ? { "First-Tried": (Date.now() - earlier) / 1000 } : {};
  }

  tryAgain() {
    const isWorthIt = this.firstTry && Date.now() - this.firstTry < PERSISTENCE && isDeadlineNear();
    if (isWorthIt) this.timer = setTimeout(() => this.form.requestSubmit(), PAUSE);
    else this.stop();
  }

  // The answers have changed, or the server has replied.
  stop() {
    clearTimeout(this.timer);
    this.firstTry = null;
  }
}
