/** How many arguments a call passes to each function of the book's OS. A method's object is one of them. */
export const OS_ARGUMENT_COUNTS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    Array: { new: 1, dispose: 1 },
    Keyboard: { init: 0, keyPressed: 0, readChar: 0, readLine: 1, readInt: 1 },
    Math: { init: 0, abs: 1, multiply: 2, divide: 2, min: 2, max: 2, sqrt: 1 },
    Memory: { init: 0, peek: 1, poke: 2, alloc: 1, deAlloc: 1 },
    Output: { init: 0, moveCursor: 2, printChar: 1, printString: 1, printInt: 1, println: 0, backSpace: 0 },
    Screen: {
      init: 0,
      clearScreen: 0,
      setColor: 1,
      drawPixel: 2,
      drawLine: 4,
      drawRectangle: 4,
      drawCircle: 3,
    },
    String: {
      new: 1,
      dispose: 1,
      length: 1,
      charAt: 2,
      setCharAt: 3,
      appendChar: 2,
      eraseLastChar: 1,
      intValue: 1,
      setInt: 2,
      backSpace: 0,
      doubleQuote: 0,
      newLine: 0,
    },
    Sys: { init: 0, halt: 0, error: 1, wait: 1 },
  }).flatMap(([owner, counts]) =>
    Object.entries(counts).map(([name, count]) => [`${owner}.${name}`, count] as const),
  ),
);

/** The methods among them, whose first argument is easily forgotten. */
export const OS_METHOD = /^(Array|String)\.(?!new|backSpace|doubleQuote)/;
