// lpy counts bytes and characters, and JavaScript counts UTF-16 units. A position here is the last.

const utf8 = new TextEncoder();

/** The position of each byte of a text, and of its end. */
function positionsOfBytes(text) {
  const positions = [];
  let position = 0;
  for (const character of text) {
    const size = character < "\x80" ? 1 : utf8.encode(character).length;
    for (let byte = 0; byte < size; byte++) positions.push(position);
    position += character.length;
  }
  positions.push(position);
  return positions;
}

/** The lines of a program, and the stretches that lpy means by its spans. */
class Lines {
  #positions = [];

  constructor(text) {
    this.texts = text.split("\n");
    this.starts = [0, ...[...text.matchAll(/\n/g)].map((match) => match.index + 1)];
  }

  /** The stretch of a span, whose columns count bytes. */
  ofSpan(line, column, endLine, endColumn) {
    const position = (index, byte) => {
      this.#positions[index] ??= positionsOfBytes(this.texts[index] ?? "");
      return this.starts[index] + this.#positions[index][byte];
    };
    const stretch = [position(line - 1, column), position(endLine - 1, endColumn)];
    return stretch.some(Number.isNaN) ? null : stretch;
  }

  /** The line of a syntax error, and a stretch of it that is not empty. Its offsets count characters from 1. */
  ofProblem({ line, offset, endLine, endOffset }) {
    const index = Math.min(Math.max(line, 1), this.texts.length) - 1;
    const characters = [...this.texts[index]];
    const start = Math.max(Math.min(offset, characters.length) - 1, 0);
    const end = endLine > line || offset < 1 ? characters.length : Math.max(endOffset - 1, start + 1);
    const position = (count) => this.starts[index] + characters.slice(0, count).join("").length;
    return { line: index + 1, stretch: [position(start), position(end)] };
  }
}
