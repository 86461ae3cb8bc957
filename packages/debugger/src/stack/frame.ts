import { KBD } from '@n2t/hack';
import type { Span } from '@n2t/source';
import type { Origin } from '@n2t/translator';
import { FRAME_SIZE, type Pointer } from '@n2t/vm';

/** The five pointers as one activation has them. SP is where its own part of the stack ends. */
export type Pointers = Readonly<Record<keyof typeof Pointer, number>>;

/** One activation of a function. */
export interface Frame {
  readonly function: string;
  /** The text that it is running, or the call that it waits in. */
  readonly at: Span | undefined;
  /** Only the book's frames have them. */
  readonly pointers?: Pointers;
}

/** A function's frame, after those of the functions that were inlined into it at this place. */
export function framesAt(name: string, origin: Origin | undefined, pointers?: Pointers): Frame[] {
  if (!origin?.inlined) return [{ function: name, at: origin, pointers }];
  const { span, function: callee, at } = origin.inlined;
  return [{ function: callee, at: span }, ...framesAt(name, at)];
}

/** A place in a function. */
export interface Whereabouts {
  readonly function: string;
  readonly origin: Origin | undefined;
  /** Code outside functions has no frame, and so no caller. */
  readonly hasFrame: boolean;
}

/** Follows the book's frames from LCL, for as long as `callerFor` knows their return addresses. */
export function followFrames(
  ram: Int16Array,
  top: Whereabouts,
  callerFor: (returnAddress: number) => Whereabouts | undefined,
): Frame[] {
  const [SP, LCL, ARG, THIS, THAT] = ram;
  let pointers: Pointers = { SP, LCL, ARG, THIS, THAT };
  const frames: Frame[] = [];
  for (let place: Whereabouts | undefined = top, above = KBD; place;) {
    frames.push(...framesAt(place.function, place.origin, pointers));
    // Frames lie one below another, so a corrupt LCL cannot make this go round.
    if (!place.hasFrame || pointers.LCL < FRAME_SIZE || pointers.LCL >= above) break;
    above = pointers.LCL;
    const [returnAddress, LCL, ARG, THIS, THAT] = ram.subarray(above - FRAME_SIZE, above);
    pointers = { SP: pointers.ARG, LCL, ARG, THIS, THAT };
    place = callerFor(returnAddress);
  }
  return frames;
}
