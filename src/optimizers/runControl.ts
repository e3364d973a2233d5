/** Slacks are in ps, by the optimizer's own timer; null where nothing is constrained. */
export interface Progress {
  phase: string;
  /** 0 to 1; it never falls. */
  fraction: number;
  worstSlack: number | null;
  totalNegativeSlack: number | null;
  bufferCount: number;
  /** Where the design has scenes: those that the run is timing now. The slacks above are the worst of them. */
  scenes?: SceneProgress[];
}

export interface SceneProgress extends Pick<Progress, 'worstSlack' | 'totalNegativeSlack'> {
  name: string;
  worstHoldSlack: number | null;
}

export interface RunHooks {
  onProgress?(progress: Progress): void;
  isCancelled?(): boolean;
}

export class Cancelled extends Error {
  override readonly name: string = 'Cancelled';

  constructor() {
    super('The run was cancelled');
  }
}

/** Ends a run early. What was kept until then is its result. */
export class OutOfTime extends Error {}

/** Whether an error ends the whole run, so that no net may contain it. */
export function endsRun(error: unknown): boolean {
  return error instanceof Cancelled || error instanceof OutOfTime;
}

export class RunControl {
  private readonly start: number;

  constructor(
    private readonly timeLimit: number | null = null,
    private readonly hooks: RunHooks = {},
    spentSeconds = 0,
  ) {
    this.start = performance.now() - 1000 * spentSeconds;
  }

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  get isTimeUp(): boolean {
    return this.timeLimit !== null && this.seconds >= this.timeLimit;
  }

  /** Throws `Cancelled` or `OutOfTime`. Call it at least every few milliseconds. */
  readonly check = (): void => {
    this.checkCancelled();
    if (this.isTimeUp) throw new OutOfTime();
  };

  /** For work that must be done even when the time is up. */
  checkCancelled(): void {
    if (this.hooks.isCancelled?.()) throw new Cancelled();
  }

  announce(progress: Progress): void {
    this.hooks.onProgress?.(progress);
  }
}
