import { InputError } from '../../src/design/diagnostics.js';
import { seededRandom, type Random } from '../../src/util/random.js';

const AWKWARD_WORDS = [
  ...'( ) { } [ ] " \\ ; : , * + - # / /* // $ . = ! 0 -1 1e999 NaN 4294967296 0.5 END __proto__ constructor é'.split(
    ' ',
  ),
  '',
  '\n',
  '('.repeat(20_000),
  '{'.repeat(20_000),
  '['.repeat(20_000),
  '9'.repeat(400),
];

const pick = <T>(items: T[], random: Random) => items[Math.floor(random() * items.length)];

/** Cuts the text short, or drops, repeats, swaps or replaces a line, a word or a character. */
function mutate(text: string, random: Random) {
  const parts = text.split(pick([/(?<=\n)/, /(?=\s)/, /\b/, /\b/, /(?:)/], random));
  const [at, other] = [random(), random()].map((fraction) => Math.floor(fraction * parts.length));
  const kind = random();
  if (kind < 0.05) parts.length = at;
  else if (kind < 0.25) parts.splice(at, 1);
  else if (kind < 0.4) parts.splice(at, 0, parts[other]);
  else if (kind < 0.55) [parts[at], parts[other]] = [parts[other], parts[at]];
  else if (kind < 0.7) parts[at] = parts[other];
  else parts[at] = pick(['', ' '], random) + pick(AWKWARD_WORDS, random);
  return parts.join('');
}

/**
 * Feeds seeded mutations of a good sample to a reader, which must accept each one or refuse it with an InputError.
 * Any other error fails the test and shows the input. FUZZ_ROUNDS asks for a longer run.
 */
export function fuzz(sample: string, read: (text: string) => unknown, { seed = 1, rounds = 500 } = {}) {
  const random = seededRandom(seed);
  const outcome = { accepted: 0, refused: 0 };
  read(sample);
  for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? rounds); round++) {
    let text = sample;
    for (let left = 1 + Math.floor(random() ** 2 * 3); left > 0; left--) text = mutate(text, random);
    try {
      read(text);
      outcome.accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) {
        throw new Error(`Round ${round} of seed ${seed} crashed on:\n${text.slice(0, 6000)}`, { cause: error });
      }
      outcome.refused++;
    }
  }
  return outcome;
}
