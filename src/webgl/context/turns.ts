export interface Turn {
  isOver: boolean;
}

/** Queries and fences may show their results only once the event loop has turned. One timer serves all of a task. */
export class Turns {
  private latest: Turn = { isOver: true };

  get current(): Readonly<Turn> {
    if (this.latest.isOver) {
      const turn: Turn = (this.latest = { isOver: false });
      setTimeout(() => (turn.isOver = true), 0);
    }
    return this.latest;
  }
}
