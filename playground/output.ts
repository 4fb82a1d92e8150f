/** Shows what a script prints, as text and never as markup. */

import type { OutputKind } from './messages.ts';

export class Output {
  private scrollIsDue = false;

  constructor(private readonly element: HTMLElement) {}

  clear(): void {
    this.element.replaceChildren();
  }

  append(kind: OutputKind, text: string): void {
    const { element } = this;
    if (element.lastElementChild?.className !== kind) {
      element.append(Object.assign(document.createElement('span'), { className: kind }));
    }
    element.lastElementChild?.append(text);
    // Scrolling lays the page out, so it is done once a frame.
    if (this.scrollIsDue) return;
    this.scrollIsDue = true;
    requestAnimationFrame(() => {
      this.scrollIsDue = false;
      element.scrollTop = element.scrollHeight;
    });
  }
}
