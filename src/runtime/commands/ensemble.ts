/** Ensembles: commands whose first argument picks another command. */

import { Code, Completion, tclError, type Outcome, type Result } from '../completion.ts';
import { matchGlob } from '../glob.ts';
import type { Interpreter } from '../interpreter.ts';
import { spendOn } from '../meter.ts';
import { NameMap } from '../name-map.ts';
import { isAbsolute, type Namespace } from '../namespace.ts';
import { andThen } from '../suspension.ts';
import { elementsOf } from '../values/list.ts';
import { toText, type Value } from '../values/value.ts';
import { joinWords, wordsAfter, wordsOf } from '../values/words.ts';
import type { Lease, WordSite } from './call-site.ts';
import type { Command, Definition } from './command.ts';
import { deleteCommand } from './table.ts';
import { CalledAs, matchChoice, wrongArgs } from './usage.ts';

/** The options of `namespace ensemble`. They never change: configuring an ensemble redefines its command. */
export interface EnsembleOptions {
  /** The namespace's full name. */
  readonly namespace: string;
  /** From each subcommand to the words that it stands for. */
  readonly map?: ReadonlyMap<string, readonly Value[]>;
  readonly subcommands?: readonly string[];
  readonly parameters?: readonly Value[];
  readonly prefixes?: boolean;
  readonly unknown?: readonly Value[];
}

/** A subcommand as one interpreter has resolved it. */
interface Route {
  readonly subcommand: string;
  readonly target: string;
  readonly inserted: readonly Value[];
  readonly command: Command | undefined;
  readonly lease: Lease;
  /** The name to call it by, while the ensemble is called by `name`. */
  calledAs: CalledAs | undefined;
  name: Value;
}

interface Routes {
  readonly exports: readonly string[] | undefined;
  readonly namespace: Namespace | undefined;
  readonly byWord: NameMap<Route>;
  /** What a new command in the namespace could change, or what follows parameters. `null` is for no subcommand. */
  others: NameMap<Route | null> | undefined;
  /** The namespace's, when `others` was started. */
  revision: number | undefined;
}

/** A longer word is not worth keeping. */
const LONGEST_WORD = 64;

export class Ensemble implements Definition {
  constructor(readonly options: EnsembleOptions) {}

  readonly run = runEnsemble;
  readonly select = selectSubcommand;

  /** An ensemble ends with its namespace, wherever its command is. */
  setUp(command: Command): void {
    const namespace = command.namespace.interp.global.namespaceAt(this.options.namespace);
    if (namespace === undefined) return;
    const remove = (): void => deleteCommand(command);
    (namespace.onDelete ??= []).push(remove);
    command.watch({
      deleted: () => (namespace.onDelete = namespace.onDelete?.filter((callback) => callback !== remove)),
    });
  }

  /** Each subcommand and the words that it stands for. */
  targets(interp: Interpreter): ReadonlyMap<string, readonly Value[]> {
    const { map, subcommands } = this.options;
    if (subcommands?.length) return targetsOfListed(subcommands, map);
    return map?.size ? map : this.exportedTargets(interp);
  }

  private get followsExports(): boolean {
    return !this.options.subcommands?.length && !this.options.map?.size;
  }

  /** The same, but it may leave out the others if `word` is one in full. */
  private targetsFor(interp: Interpreter, word: string): ReadonlyMap<string, readonly Value[]> {
    const exact = this.followsExports ? this.exportedTargets(interp, word) : undefined;
    return exact?.size ? exact : this.targets(interp);
  }

  private exportedTargets(interp: Interpreter, only?: string): ReadonlyMap<string, readonly Value[]> {
    const namespace = interp.global.namespaceAt(this.options.namespace);
    if (namespace === undefined) return new Map();
    const isExported = (name: string): boolean =>
      namespace.exports.some((pattern) => matchGlob(pattern, name));
    const commands = (): string[] =>
      only === undefined ? namespace.commandNames() : namespace.command(only) ? [only] : [];
    const exported = commands().filter(isExported);
    return new Map(exported.map((name) => [name, [namespace.qualify(name)]]));
  }

  dispatch(interp: Interpreter, self: Command, name: Value, args: Value[], mayAsk: boolean): Outcome {
    const parameters = this.options.parameters?.length ?? 0;
    if (args.length <= parameters) throw wrongArgs(name, 'subcommand ?arg ...?', this.options.parameters);
    const word = toText(args[parameters]);
    const route = this.route(interp, self, word);
    if (route === undefined) {
      if (mayAsk && this.options.unknown?.length) return this.askHandler(interp, self, name, args);
      throw this.unknownSubcommand(interp, word);
    }
    const { command, inserted } = route;
    if (parameters > 0 || command === undefined) {
      return this.forward(interp, [route.target, ...inserted], name, args, route.subcommand);
    }
    return follow(interp, route, name, joinWords(inserted, args, 1));
  }

  private route(interp: Interpreter, self: Command, word: string): Route | undefined {
    let routes = self.cache as Routes | undefined;
    const known = routes?.byWord.get(word);
    if (
      routes === undefined ||
      routes.exports !== routes.namespace?.exports ||
      known?.lease.holds === false
    ) {
      const namespace = interp.global.namespaceAt(this.options.namespace);
      routes = self.cache = {
        exports: namespace?.exports,
        namespace,
        byWord: new NameMap<Route>(),
        others: undefined,
        revision: undefined,
      };
    } else if (known !== undefined) return known;
    return this.otherRoute(interp, routes, word);
  }

  private otherRoute(interp: Interpreter, routes: Routes, word: string): Route | undefined {
    const revision = routes.namespace?.revision;
    const known = routes.others?.get(word);
    if (routes.revision !== revision || known?.lease.holds === false) routes.others = undefined;
    else if (known !== undefined) return known ?? undefined;
    routes.revision = revision;
    const route = this.findRoute(interp, routes, word);
    if (word.length > LONGEST_WORD || (route !== undefined && route.command === undefined)) return route;
    const isLasting = route !== undefined && (word === route.subcommand || !this.followsExports);
    if (isLasting && !this.options.parameters?.length) routes.byWord.add(word, route);
    else (routes.others ??= new NameMap()).add(word, route ?? null);
    return route;
  }

  private findRoute(interp: Interpreter, routes: Routes, word: string): Route | undefined {
    const targets = this.targetsFor(interp, word);
    const exactOnly = targets.has(word) || this.options.prefixes === false;
    const subcommand = exactOnly ? word : matchSubcommand(word, [...targets.keys()]);
    const words = subcommand === undefined ? undefined : targets.get(subcommand);
    if (subcommand === undefined || words === undefined) return undefined;
    const home = routes.namespace ?? interp.global;
    let target = toText(words[0]);
    const command = home.findCommand(target);
    // `unknown` will run in the caller's namespace, and must know what to load.
    if (command === undefined && !isAbsolute(target)) target = home.qualify(target);
    return {
      subcommand,
      target,
      inserted: wordsAfter(words, 1),
      command,
      lease: interp.leaseFor(home, target),
      calledAs: undefined,
      name: '',
    };
  }

  private forward(
    interp: Interpreter,
    words: readonly Value[],
    name: Value,
    args: Value[],
    subcommand: Value,
  ): Outcome {
    const parameters = args.slice(0, this.options.parameters?.length ?? 0);
    const inserted = [...words.slice(1), ...parameters];
    const target = new CalledAs(toText(words[0]), [name, ...parameters, subcommand], inserted.length);
    const namespace = interp.global.namespaceAt(this.options.namespace);
    return interp.invoke(target, joinWords(inserted, args, parameters.length + 1), namespace);
  }

  private askHandler(interp: Interpreter, self: Command, name: Value, args: Value[]): Outcome {
    const question = joinWords(this.options.unknown as Value[], joinWords(wordsOf(self.fullName), args));
    return andThen(interp.invokeIn(interp.scope, question), (answer) => {
      if (self.deleted && !(answer instanceof Completion)) {
        const message = 'unknown subcommand handler deleted its ensemble';
        throw tclError(message, 'TCL', 'ENSEMBLE', 'UNKNOWN_DELETED').addTrace(IN_HANDLER);
      }
      const words = handlerWords(answer, question);
      const ensemble = self.definition as Ensemble;
      if (words.length === 0) return ensemble.dispatch(interp, self, name, args, false);
      return ensemble.forward(interp, words, name, args, args[this.options.parameters?.length ?? 0]);
    });
  }

  private unknownSubcommand(interp: Interpreter, word: string): Completion {
    const names = [...this.targets(interp).keys()].sort();
    const last = names.pop();
    const kind = this.options.prefixes === false || last === undefined ? 'unknown' : 'unknown or ambiguous';
    const advice =
      last === undefined
        ? `namespace ${this.options.namespace} does not export any commands`
        : `must be ${names.map((name) => `${name}, `).join('')}${names.length > 0 ? 'or ' : ''}${last}`;
    return tclError(`${kind} subcommand "${word}": ${advice}`, 'TCL', 'LOOKUP', 'SUBCOMMAND', word);
  }
}

/** A listed name is called as it stands, from the ensemble's namespace. */
function targetsOfListed(
  names: readonly string[],
  map: EnsembleOptions['map'],
): ReadonlyMap<string, readonly Value[]> {
  const targets = new Map<string, readonly Value[]>();
  for (const name of names) {
    spendOn(name);
    targets.set(name, map?.get(name) ?? [name]);
  }
  return targets;
}

/** Unlike an option, a subcommand may be cut down to nothing. */
function matchSubcommand(word: string, names: readonly string[]): string | undefined {
  return word === '' && names.length === 1 ? names[0] : matchChoice(word, names);
}

function runEnsemble(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  const routes = this.cache as Routes | undefined;
  const route = args.length > 0 && typeof args[0] === 'string' ? routes?.byWord.get(args[0]) : undefined;
  if (route === undefined || !holds(routes as Routes, route))
    return (this.definition as Ensemble).dispatch(interp, this, name, args, true);
  return follow(interp, route, name, joinWords(route.inserted, args, 1));
}

function selectSubcommand(
  this: Command,
  interp: Interpreter,
  name: Value,
  site: WordSite,
  args: Value[],
): Outcome {
  const routes = this.cache as Routes | undefined;
  if (site.table !== routes || site.choice === undefined) {
    site.table = routes;
    site.choice = routes?.byWord.get(site.word);
  }
  const route = site.choice as Route | undefined;
  if (route === undefined || !holds(routes as Routes, route))
    return (this.definition as Ensemble).dispatch(interp, this, name, joinWords(site.words, args), true);
  return follow(interp, route, name, route.inserted.length === 0 ? args : joinWords(route.inserted, args));
}

function holds(routes: Routes, route: Route): boolean {
  return route.lease.holds && routes.exports === routes.namespace?.exports;
}

function follow(interp: Interpreter, route: Route, name: Value, args: Value[]): Outcome {
  if (route.calledAs === undefined || route.name !== name) {
    route.name = name;
    route.calledAs = new CalledAs(route.target, wordsOf(name, route.subcommand), route.inserted.length);
  }
  return (route.command as Command).run(interp, route.calledAs, args);
}

const IN_HANDLER = '(ensemble unknown subcommand handler)';

function handlerWords(answer: Result, question: Value[]): readonly Value[] {
  if (!(answer instanceof Completion)) {
    try {
      return elementsOf(answer).slice();
    } catch (error) {
      throw (error as Completion).addTrace('while parsing result of ensemble unknown subcommand handler');
    }
  }
  if (answer.code === Code.Error) throw answer.addTrace(IN_HANDLER);
  const code = ['ok', 'error', 'return', 'break', 'continue'][answer.code] ?? answer.code;
  const error = tclError(
    `unknown subcommand handler returned bad code: ${code}`,
    'TCL',
    'ENSEMBLE',
    'UNKNOWN_RESULT',
  );
  throw error.addTrace(`result of ensemble unknown subcommand handler: ${question.join(' ')}`);
}
