// What the server, the page and the worker say to each other.
import type { Goal, Inspection, Place, Stop, Text } from '@n2t/debugger';
import type { TargetOptions } from '@n2t/runner';
import type { PlainDiagnostic } from '@n2t/source';
import type { BuildOptions } from '@n2t/toolchain';
import type { Level } from '@n2t/translator';

export interface FileText {
  readonly path: string;
  readonly text: string;
}

/** A program as the server hands it over. The worker builds it. */
export interface Project {
  readonly name: string;
  readonly files: readonly FileText[];
  /** The classes of `--os`, or `false` for `--no-os`. */
  readonly os?: readonly FileText[] | false;
  readonly options: Omit<BuildOptions, 'os'> & TargetOptions;
  /** Why the files could not be read. */
  readonly problems: readonly PlainDiagnostic[];
}

/** A program as a page of its own holds it. */
export interface Cartridge {
  readonly name: string;
  readonly words: readonly number[];
  /** Only those that tell where it ends. */
  readonly labels: readonly (readonly [string, number])[];
  readonly faults: readonly (readonly [number, string])[];
}

/** What any worker takes. A rate is in cycles a second. */
export type ConsoleRequest =
  | { readonly kind: 'picture' }
  | { readonly kind: 'rate'; readonly rate: number }
  | { readonly kind: 'key'; readonly code: number };

export interface Picture {
  readonly kind: 'picture';
  readonly screen: Int16Array;
  readonly cycles: number;
  /** The rate that was reached, or 0 at rest. */
  readonly measured: number;
}

export type PlayRequest =
  | ConsoleRequest
  | { readonly kind: 'insert'; readonly cartridge: Cartridge }
  | { readonly kind: 'run' | 'pause' };
export type PlayReply = Picture | { readonly kind: 'end'; readonly fault: string | undefined };

export type DebugRequest =
  | ConsoleRequest
  | {
      readonly kind: 'load';
      readonly project: Project;
      readonly level: Level | undefined;
      readonly breakpoints: readonly Place[];
    }
  | { readonly kind: 'go'; readonly goal: Goal; readonly backward?: boolean }
  | { readonly kind: 'pause' | 'restart' }
  | { readonly kind: 'breakpoints'; readonly places: readonly Place[] }
  | { readonly kind: 'watchpoints'; readonly addresses: readonly number[] }
  | { readonly kind: 'write'; readonly address: number; readonly value: number }
  | { readonly kind: 'choose'; readonly frame: number };

export interface Build {
  readonly kind: 'build';
  readonly texts: readonly Text[];
  readonly diagnostics: readonly PlainDiagnostic[];
  /** There is none if the build failed. Hack code has no level. */
  readonly rom?: { readonly words: number; readonly level: Level | undefined };
}

/** Up to this rate, in cycles a second, the eye can follow a running program, and moments come often. */
export const FOLLOWED_RATE = 100;

export interface Moment {
  readonly kind: 'moment';
  readonly motion: 'forward' | 'backward' | undefined;
  /** Why it has just come to rest, unless it was paused. */
  readonly stop?: Stop;
  readonly inspection: Inspection;
}

export type DebugReply =
  Picture | Build | Moment | { readonly kind: 'breakpoints'; readonly places: readonly Place[] };
