// What the bundled packages and clock do with real files, which language cases do not have.

import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, tclvm } from '../support/tclvm.js';

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

function result(script, cwd = scratchFolder()) {
  writeFileSync(join(cwd, 'main.tcl'), `puts -nonewline [if 1 {${script}}]`);
  const { stdout, stderr } = tclvm(['main.tcl'], { cwd, env: { LC_ALL: 'C.UTF-8' } });
  return stdout + stderr;
}

test.each([
  ['lib', 'lib/a/a.tcl'],
  ['./lib', './lib/a/a.tcl'],
  ['lib//', 'lib/a/a.tcl'],
])('an index under the relative folder %s sees a relative dir', (folder, file) => {
  const files = { 'lib/a/pkgIndex.tcl': 'package ifneeded a 1 [list source [file join $dir a.tcl]]' };
  const script = `lappend auto_path ${folder}; catch {package require missing}; package ifneeded a 1`;
  expect(result(script, folderWith(files))).toBe(`source ${file}`);
});

test('an index is read alike in each of its usual spellings', () => {
  const index = `# {a comment
    if {![package vsatisfies [package require Tcl] 8.5]} return
    package ifneeded a 1 [
        list source [file join $dir a.tcl]]
    package ifneeded b 2 {package require a ; package provide b 2}
    package ifneeded c 3 {}
    if {![package vsatisfies [package require Tcl] 9]} {return}
    package ifneeded d 4 {}`;
  const script = `lappend auto_path lib; catch {package require missing}
    list [package ifneeded a 1] [package ifneeded b 2] [package versions c] [package versions d]`;
  expect(result(script, folderWith({ 'lib/pkgIndex.tcl': index }))).toBe(
    '{source lib/a.tcl} {package require a ; package provide b 2} 3 {}',
  );
});

describe('the Safe Base', () => {
  const FILES = {
    'lib/greet/pkgIndex.tcl': 'package ifneeded greet 1.0 [list source [file join $dir greet.tcl]]',
    'lib/greet/greet.tcl': 'proc greet {} {return hello}; set where [info script]; package provide greet 1.0',
    'lib/tclIndex': `# Tcl autoload index file, version 2.0
      set auto_index(lazy) [list source [file join $dir lazy.tcl]]`,
    'lib/lazy.tcl': 'proc lazy {} {return loaded}',
    'modules/deep/sum-2.0.tm': 'proc sum {a b} {expr {$a + $b}}',
    'secret.tcl': 'set leaked 1',
  };
  const ATTEMPT = 'proc attempt {script} {catch {c eval $script} message; return $message}';

  test('a child finds packages, modules and indexed procs, and knows them only by tokens', () => {
    const script = `
      set auto_path [list [pwd]/lib]
      tcl::tm::path add [pwd]/modules
      safe::interpCreate c
      c eval {list [package require greet] [greet] $where [lazy] [package require deep::sum] [sum 1 2]}`;
    expect(result(script, folderWith(FILES))).toBe('1.0 hello {$p(:1:)/greet/greet.tcl} loaded 2.0 3');
  });

  test('a child has the library and the bundled packages', () => {
    const script = `
      safe::interpCreate c
      c eval {
        source [file join $tcl_library init.tcl]
        package require msgcat
        list [tcl_endOfWord {ab cd} 0] [msgcat::mc %d 7] [clock format 0 -gmt 1 -format %Y]
      }`;
    expect(result(script)).toBe('2 7 1970');
  });

  test('nothing outside the access path is read or listed, and only the log says why', () => {
    const script = `${ATTEMPT}
      safe::interpCreate c -accessPath [list [pwd]/lib]
      safe::setLogCmd lappend log
      lmap script [list [list source [pwd]/secret.tcl] {source {$p(:0:)/../secret.tcl}} {source {$p(:0:)/greet/greet.tcl}} \\
          [list glob -directory [pwd] *] {glob -directory {$p(:0:)} {{.,x}./*}} {file exists /} {open secret.tcl}] {
        lappend seen [attempt $script]
      }
      join [list {*}$seen [c eval {info exists leaked}] [string map [list [pwd] {}] [lindex $log 0]]] \\n`;
    expect(result(script, folderWith(FILES)).split('\n')).toEqual([
      'permission denied',
      'permission denied',
      'permission denied',
      'permission denied',
      'script error',
      'not allowed to invoke subcommand exists of file',
      'invalid command name "open"',
      '0',
      'ERROR for slave c : "/secret.tcl": not in access_path',
    ]);
  });

  test('a link to a folder elsewhere is not followed', () => {
    const folder = folderWith(FILES);
    symlinkSync(folder, join(folder, 'lib', 'out'));
    const script = `${ATTEMPT}
      safe::interpCreate c -accessPath [list [pwd]/lib]
      attempt {source {$p(:0:)/out/secret.tcl}}`;
    expect(result(script, folder)).toBe('permission denied');
  });

  test('exit deletes the child, after its hook', () => {
    const script = `
      safe::interpCreate c -deleteHook {lappend deleted} -noStatics
      set statics [safe::interpConfigure c -statics]
      catch {c eval exit}
      list $statics $deleted [interp exists c]`;
    expect(result(script)).toBe('{-statics 0} c 0');
  });
});

test('msgcat reads a catalogue when its locale is first wanted', () => {
  const folder = folderWith({
    'msgs/ROOT.msg': 'msgcat::mcflset bye Goodbye',
    'msgs/de.msg': 'msgcat::mcflmset {hello Grüße bye Tschüss}',
    'msgs/de_ch.msg': 'msgcat::mcflset hello Grüezi',
  });
  const script = `
    package require msgcat
    set files [msgcat::mcload msgs]
    list $files {*}[lmap locale {fr de de_CH} {msgcat::mclocale $locale; list [msgcat::mc hello] [msgcat::mc bye]}]`;
  expect(result(script, folder)).toBe('1 {hello Goodbye} {Grüße Tschüss} {Grüezi Tschüss}');
});

test('platform::shell asks another shell', () => {
  const script = `
    package require platform::shell
    expr {[platform::shell::identify [info nameofexecutable]] eq [platform::identify]}`;
  expect(result(script)).toBe('1');
});

test.runIf(existsSync('/usr/share/zoneinfo/America/New_York'))("clock reads the system's time zones", () => {
  // Intl has no name for war time.
  const script =
    'lmap time {-800000000 2540000000} {clock format $time -timezone :America/New_York -format %Z}';
  expect(result(script)).toBe('EWT EDT');
});
