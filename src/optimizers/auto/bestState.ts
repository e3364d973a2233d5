import { applyEdits } from '../../design/applyEdits.js';
import { cloneDesign, type Design } from '../../design/design.js';
import { diffDesigns } from '../../design/diffDesigns.js';
import type { Edits } from '../../design/edits.js';
import type { Workspace } from '../workspace.js';
import type { Goal } from './goal.js';

/** The best state of the design that the timer has seen, which at first is the one that it came in. */
export class BestState {
  /** Whether the design is in that state, and will not be changed again. */
  stands = false;
  private readonly base: Design;
  private score: number;
  private edits: Edits | null = null;

  constructor(
    private readonly work: Workspace,
    private readonly goal: Goal,
  ) {
    this.base = cloneDesign(work.design);
    this.score = goal.score(goal.start);
  }

  /** A state that `isFinal` need not be saved. */
  consider(isFinal: boolean): void {
    const quality = this.goal.measure();
    if (!this.goal.isNoWorse(quality) || this.goal.score(quality) >= this.score) return;
    this.score = this.goal.score(quality);
    this.stands = isFinal;
    this.edits = isFinal ? null : diffDesigns(this.base, this.work.design);
  }

  /** The design must be back as it came in, unless the best state `stands`. */
  restore(): void {
    if (this.edits) applyEdits(this.work.editor, this.edits);
  }
}
