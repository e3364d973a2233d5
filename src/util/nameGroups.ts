/** Disjoint sets of names. A name that was never joined leads itself. */
export class NameGroups {
  private readonly leaders = new Map<string, string>();

  members(): Iterable<string> {
    return this.leaders.keys();
  }

  leaderOf(name: string): string {
    let leader = name;
    while ((this.leaders.get(leader) ?? leader) !== leader) leader = this.leaders.get(leader)!;
    if (leader !== name) this.leaders.set(name, leader);
    return leader;
  }

  join(names: (string | null | undefined)[]): void {
    let first: string | undefined;
    for (const name of names) {
      if (name == null) continue;
      const leader = this.leaderOf(name);
      this.leaders.set(leader, (first ??= leader));
    }
  }
}
