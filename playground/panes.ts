/** The editor and the two listings. Each of their lines stands for a line of the script, which links them. */

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentUnit, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { tclLanguage } from './tcl-language.ts';

export interface Row {
  readonly text: string;
  /** The line of the script, or 0 for none. */
  readonly line: number;
  readonly style?: string;
}

const panes: Pane[] = [];

abstract class Pane {
  protected readonly view: EditorView;
  private readonly marks = new Compartment();

  constructor(parent: HTMLElement, label: string, extensions: Extension) {
    const follow = EditorView.updateListener.of(({ selectionSet, state }) => {
      if (!selectionSet) return;
      const line = this.scriptLineOf(state.doc.lineAt(state.selection.main.head).number);
      for (const pane of panes) pane.mark(line, pane !== this);
    });
    this.view = new EditorView({
      parent,
      extensions: [
        extensions,
        follow,
        this.marks.of([]),
        keymap.of(defaultKeymap),
        EditorView.contentAttributes.of({ 'aria-label': label }),
      ],
    });
    panes.push(this);
  }

  protected abstract scriptLineOf(row: number): number;

  protected styleOf(_row: number): string | undefined {
    return undefined;
  }

  protected replaceText(insert: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      effects: this.marks.reconfigure([]),
    });
  }

  /** Highlights the rows that stand for a line of the script. */
  mark(line: number, reveal: boolean): void {
    const { view } = this;
    const marks = [];
    let first: number | undefined;
    for (let row = 1; row <= view.state.doc.lines; row++) {
      const { from } = view.state.doc.line(row);
      const linked = line > 0 && this.scriptLineOf(row) === line;
      const style = linked ? 'linked' : this.styleOf(row);
      if (linked) first ??= from;
      if (style) marks.push(Decoration.line({ class: style }).range(from));
    }
    view.dispatch({ effects: this.marks.reconfigure(EditorView.decorations.of(Decoration.set(marks))) });
    if (reveal && first !== undefined) this.scrollTo(first);
  }

  /** CodeMirror's own scrolling would move the whole page too, which on a phone hides the pane being used. */
  private scrollTo(position: number): void {
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(position);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + 0.8 * scrollDOM.clientHeight) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }
}

/** Tab is left to move the focus, so that the keyboard is never trapped. */
export class Editor extends Pane {
  constructor(parent: HTMLElement, onChange: () => void) {
    super(parent, 'Tcl script', [
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      keymap.of(historyKeymap),
      bracketMatching(),
      indentUnit.of('    '),
      tclLanguage,
      syntaxHighlighting(classHighlighter),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ]);
  }

  protected scriptLineOf(row: number): number {
    return row;
  }

  get script(): string {
    return this.view.state.doc.toString();
  }

  set script(script: string) {
    this.replaceText(script);
    this.view.dispatch({ selection: { anchor: 0 } });
    this.view.scrollDOM.scrollTop = 0;
  }

  get currentLine(): number {
    const { doc, selection } = this.view.state;
    return doc.lineAt(selection.main.head).number;
  }
}

export class Listing extends Pane {
  private rows: readonly Row[] = [];

  constructor(parent: HTMLElement, label: string) {
    super(parent, label, [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ inputmode: 'none' }),
    ]);
  }

  protected scriptLineOf(row: number): number {
    return this.rows[row - 1]?.line ?? 0;
  }

  protected override styleOf(row: number): string | undefined {
    return this.rows[row - 1]?.style;
  }

  show(rows: readonly Row[], currentLine: number): void {
    this.rows = rows;
    this.replaceText(rows.map(({ text }) => text.replace(/[\r\n]/g, ' ')).join('\n'));
    this.mark(currentLine, true);
  }
}
