import type { WireRule } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import type { DefContext } from './defContext.js';
import { PLUS } from './defReader.js';

/** One item of NONDEFAULTRULES. */
export function readWireRule({ words, ruleWidths }: DefContext): void {
  const widths = new Map<string, number>();
  ruleWidths.set(words.word(), widths);
  while (words.accept(PLUS)) {
    if (words.keyword() === 'LAYER') {
      const layer = words.word();
      words.expectKeyword('WIDTH');
      widths.set(layer, words.length());
    }
    words.skipOption();
  }
  words.endStatement();
}

/** Gives the design's wires the rules that its nets name. */
export function addWireRules({ words, design, technology, ruleWidths }: DefContext): void {
  for (const name of new Set(design.wireRuleOf.values())) {
    const widths = ruleWidths.get(name);
    if (!widths) {
      const message = `no LEF or DEF defines the rule ${excerpt(name)}, so its nets are timed at the usual width`;
      words.warnOfFile('UNKNOWN_RULE', message);
      continue;
    }
    const rule: WireRule = new Map();
    for (const layer of technology.layers) {
      const width = widths.get(layer.name) ?? 0;
      if (width > 0 && layer.width) rule.set(layer.name, width / layer.width);
    }
    (design.wires.rules ??= new Map()).set(name, rule);
  }
}
