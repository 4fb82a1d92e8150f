/** Remembering parsed format strings, for `format`, `scan` and `binary`. */

import { Generations } from '../../runtime/generations.ts';
import { spend } from '../../runtime/meter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

/** A longer one is parsed at each use. That announces its length to the limits, which using it does not. */
const LONGEST = 1024;

/** What a parser is to announce for each field, as it goes: a template can have millions. */
export const FIELD_BYTES = 100;

/** A template and the cache that made it, which tells it from the other forms that a value may have. */
class Parsed<Template> {
  constructor(
    readonly cache: TemplateCache<Template>,
    readonly template: Template,
  ) {}
}

/** A literal keeps its own template. Bare strings are looked up. */
export class TemplateCache<Template> {
  private readonly byText = new Generations<Template>({
    leastEntries: 256,
    mostEntries: 4000,
    mostSize: 1 << 17,
  });

  constructor(private readonly parse: (text: string) => Template) {}

  get(value: Value): Template {
    if (typeof value !== 'object') return this.lookUp(toText(value));
    const form = value.form;
    if (form instanceof Parsed && form.cache === this) return form.template as Template;
    const text = value.toString();
    const template = this.lookUp(text);
    if (text.length <= LONGEST) value.form = new Parsed(this, template);
    return template;
  }

  private lookUp(text: string): Template {
    if (text.length <= LONGEST) return this.byText.obtain(text, this.parse);
    spend(text.length);
    return this.parse(text);
  }
}
