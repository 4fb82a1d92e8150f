/** What `::oo` and its children hold. The root classes are made when a script first reaches into them. */

import type { Family } from '../../runtime/library.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import { next, nextto, self } from './context.ts';
import { copy } from './copy.ts';
import { defineClassMethods, defineRootMethods } from './core-methods.ts';
import { define, objdefine, unknownDefinition } from './defining.ts';
import { classDefinitions, objectDefinitions } from './definitions.ts';
import { foundationKey } from './foundation.ts';
import { classQueries, objectQueries } from './introspection.ts';
import { allocate, makeClass } from './lifetime.ts';
import { makeSlots } from './slots.ts';

function makeRootClasses(home: Namespace): void {
  // A spawned interpreter gets them from its snapshot.
  if (home.template?.commands.has('object')) return;
  const foundation = home.interp.state(foundationKey);
  const rootClass = (foundation.rootClass = makeClass(allocate(foundation, '::oo::object'), []));
  const classClass = (foundation.classClass = makeClass(allocate(foundation, '::oo::class'), [rootClass]));
  rootClass.object.setClass(classClass);
  classClass.object.setClass(classClass);
  defineRootMethods(rootClass);
  defineClassMethods(classClass);
  makeSlots(foundation);
}

function allowAbbreviations(namespace: Namespace): void {
  namespace.unknownHandler = '::oo::UnknownDefinition';
}

const version = (variable: Variable): void => variable.poke('1.1.0');

export const ooNamespaces: Family = {
  '::oo': {
    commands: { copy, define, objdefine, UnknownDefinition: unknownDefinition },
    variables: { patchlevel: version, version },
    exports: ['[a-z]*'],
    setUp: makeRootClasses,
  },
  '::oo::Helpers': { commands: { next, nextto, self } },
  '::oo::define': { commands: classDefinitions, setUp: allowAbbreviations },
  '::oo::objdefine': { commands: objectDefinitions, setUp: allowAbbreviations },
  '::oo::InfoClass': { ensemble: '::oo::InfoClass', commands: classQueries },
  '::oo::InfoObject': { ensemble: '::oo::InfoObject', commands: objectQueries },
};
