/** The methods of `oo::object` and `oo::class`. */

import { tclError } from '../../runtime/completion.ts';
import { spendOn } from '../../runtime/meter.ts';
import { contextNamed } from '../../runtime/frame.ts';
import { splitQualified } from '../../runtime/namespace.ts';
import { andThen } from '../../runtime/suspension.ts';
import { concatScript } from '../../runtime/values/concat.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { cannot } from '../../runtime/variables/access.ts';
import { fullName } from '../../runtime/variables/traces.ts';
import { declareVariable, linkName, obtainElement, splitElement } from '../../runtime/variables/lookup.ts';
import { finishDeletion } from '../namespaces/deletion.ts';
import { CoreBody } from './bodies.ts';
import type { Call } from './call.ts';
import { Access, methodNames } from './chains.ts';
import { copyContents } from './copy.ts';
import { runDefinition } from './defining.ts';
import { construct, destroy, instantiate } from './lifetime.ts';
import { toObject } from './lookup.ts';
import type { TclClass } from './model.ts';

export function defineRootMethods(root: TclClass): void {
  root.addMethod(
    'destroy',
    new CoreBody('destroy', '', (_args, interp, { object }) => destroy(interp, object)),
  );
  root.addMethod('eval', evalMethod(), false);
  root.addMethod('unknown', unknownMethod(), false);
  root.addMethod('variable', variableMethod(), false);
  root.addMethod('varname', varnameMethod(), false);
  root.addMethod(
    '<cloned>',
    new CoreBody('<cloned>', 'originObject', ([origin], interp, { object }) => {
      copyContents(toObject(interp.namespace, origin).namespace, object.namespace);
      return '';
    }),
  );
}

function evalMethod(): CoreBody {
  return new CoreBody('eval', 'arg ?arg ...?', (args, interp, { object, chain }, name, words) => {
    const { namespace } = object;
    const context = contextNamed(`in "${chain.access & Access.Private ? 'my' : object.name} eval" script`);
    const scope = interp.namespaceScope(namespace, name, words);
    return andThen(interp.evaluate(concatScript(args), scope, context), (result) => {
      if (namespace.deleted) finishDeletion(namespace);
      return result;
    });
  });
}

function unknownMethod(): CoreBody {
  return new CoreBody('unknown', 'method ?arg ...?', ([method], _interp, { object, chain }) => {
    const isPublic = (chain.access & Access.Private) === 0;
    const names = methodNames(object, isPublic);
    const last = names.pop();
    const message =
      last === undefined
        ? `object "${object.name}" has no ${isPublic ? 'visible ' : ''}methods`
        : `unknown method "${toText(method)}": must be ${names.join(', ')}${names.length > 0 ? ' or ' : ''}${last}`;
    return tclError(message, 'TCL', 'LOOKUP', 'METHOD', method);
  });
}

function variableMethod(): CoreBody {
  return new CoreBody('variable', '?varName ...?', (args, { scope }, { object }) => {
    for (let at = 0; at < args.length; at++) {
      const name = toText(args[at]);
      spendOn(name);
      if (name.includes('::')) {
        const message = `variable name "${name}" illegal: must not contain namespace separator`;
        return tclError(message, 'TCL', 'UPVAR', 'INVERTED');
      }
      const variable = declareVariable(object.namespace, name, 'define');
      if (scope.layout !== undefined || scope.namespace !== object.namespace) linkName(scope, name, variable);
    }
    return '';
  });
}

function varnameMethod(): CoreBody {
  return new CoreBody('varname', 'varName', ([written], interp, { object }) => {
    const text = toText(written);
    const { name, key } = splitElement(text.startsWith('::') ? text : object.namespace.qualify(text));
    const { qualifiers, tail } = splitQualified(name);
    const home = text.includes('::') ? interp.global.descend(qualifiers) : object.namespace;
    if (home === undefined) {
      return cannot('refer to', name, key, "parent namespace doesn't exist", 'LOOKUP', 'VARIABLE', text);
    }
    const variable = declareVariable(home, tail, 'refer to');
    if (key !== undefined) obtainElement(variable, name, key, 'refer to');
    return fullName(home.qualify(tail), key);
  });
}

function classCalled({ object }: Call): TclClass {
  if (object.asClass !== undefined) return object.asClass;
  throw tclError(`object "${object.name}" is not a class`, 'TCL', 'OO', 'INSTANTIATE_NONCLASS');
}

function nonEmpty(name: Value, noun: string): string {
  if (toText(name) !== '') return toText(name);
  throw tclError(`${noun} name must not be empty`, 'TCL', 'OO', 'EMPTY_NAME');
}

/** A method that makes an instance. It takes the object's name and then the namespace's, as far as `names` says. */
function maker(title: string, usage: string, names: number): CoreBody {
  return new CoreBody(title, usage, (args, interp, call, name, words) => {
    const object = instantiate(
      classCalled(call),
      names > 0 ? nonEmpty(args[0], 'object') : undefined,
      names > 1 ? nonEmpty(args[1], 'namespace') : undefined,
    );
    return construct(interp, object, name, words, words.length - args.length + names);
  });
}

export function defineClassMethods(classClass: TclClass): void {
  classClass.addMethod('create', maker('create', 'objectName ?arg ...?', 1));
  classClass.addMethod('new', maker('new', '?arg ...?', 0));
  classClass.addMethod(
    'createWithNamespace',
    maker('createWithNamespace', 'objectName namespaceName ?arg ...?', 2),
    false,
  );
  classClass.construction = new CoreBody(
    'oo::class constructor',
    '?definitionScript?',
    (args, interp, call, name, words) =>
      args.length === 0
        ? ''
        : runDefinition(interp, classCalled(call), 'class', name, words, words.length - 1),
  );
  classClass.object.obtainOwn().methods.set('new', { exported: false, body: undefined });
}
