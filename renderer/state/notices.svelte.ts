import { messageOf } from './format.js';

interface Notice {
  readonly text: string;
  readonly failure: boolean;
}

const SHOWN_MILLISECONDS = 5000;

/** Good news fades by itself. A failure stays until it is dismissed, or the next piece of work succeeds. */
class Notices {
  current = $state.raw<Notice>();
  private timer?: number;

  tell(text: string): void {
    this.dismiss();
    this.current = { text: messageOf(text), failure: false };
    this.timer = window.setTimeout(() => this.dismiss(), SHOWN_MILLISECONDS);
  }

  fail(error: unknown): void {
    this.dismiss();
    this.current = { text: messageOf(error), failure: true };
  }

  dismiss(): void {
    clearTimeout(this.timer);
    this.current = undefined;
  }
}

export const notices = new Notices();
