const MOST_STEPS = 200;

interface Step<State> {
  readonly state: State;
  readonly action: string;
}

/** Undo and redo over immutable states, which share whatever an edit left alone. */
export class History<State> {
  private past: Step<State>[] = [];
  private future: Step<State>[] = [];

  constructor(public state: State) {}

  get undoAction(): string | undefined {
    return this.past.at(-1)?.action;
  }

  get redoAction(): string | undefined {
    return this.future.at(-1)?.action;
  }

  push(state: State, action: string): void {
    this.past = [...this.past.slice(1 - MOST_STEPS), { state: this.state, action }];
    this.future = [];
    this.state = state;
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private move(from: Step<State>[], to: Step<State>[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ state: this.state, action: step.action });
    this.state = step.state;
  }
}
