/** Remembering parsed format strings, for `format`, `scan` and `binary`. */

import { toText, type Value } from '../../runtime/values/value.ts';

const ENTRIES = 256;
const LONGEST = 256;

/** A template and the cache that made it, which tells it from the other forms that a value may have. */
class Parsed<Template> {
  constructor(
    readonly cache: TemplateCache<Template>,
    readonly template: Template,
  ) {}
}

/** A literal keeps its own template. Bare strings are looked up, in a table that starts afresh when it is full. */
export class TemplateCache<Template> {
  private readonly byText = new Map<string, Template>();

  constructor(private readonly parse: (text: string) => Template) {}

  get(value: Value): Template {
    if (typeof value !== 'object') return this.lookUp(toText(value));
    const form = value.form;
    if (form instanceof Parsed && form.cache === this) return form.template as Template;
    const template = this.lookUp(value.toString());
    value.form = new Parsed(this, template);
    return template;
  }

  private lookUp(text: string): Template {
    if (text.length > LONGEST) return this.parse(text);
    let template = this.byText.get(text);
    if (template !== undefined) return template;
    template = this.parse(text);
    if (this.byText.size >= ENTRIES) this.byText.clear();
    this.byText.set(text, template);
    return template;
  }
}
