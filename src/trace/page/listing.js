// A text in lines, coloured, in which any place can be lit.

const PYTHON_KEYWORDS = `and as assert async await break class continue def del elif else except
  finally for from global if import in is lambda nonlocal not or pass raise return try while with
  yield None True False`;

/** For each language, a pattern whose groups are named for their styles. */
const COLOURS = {
  python: new RegExp(
    [
      /(?<comment>#.*)/,
      /(?<string>(?:\b[rbfut]{1,2})?(?:"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*'))/,
      /(?<numeral>\b\d[\w.]*)/,
      new RegExp(`(?<keyword>\\b(?:${PYTHON_KEYWORDS.replace(/\s+/g, "|")})\\b)`),
    ]
      .map((part) => part.source)
      .join("|"),
    "g",
  ),
  core: /(?<comment>;.*|@"(?:\\[^]|[^\\"])*")|(?<string>"(?:\\[^]|[^\\"])*")/g,
};

class Listing {
  /** The lit pieces, by their class. */
  #lit = {};

  /** `ends` are the positions at which something that may be lit starts or ends. */
  constructor(text, language, ends, number = null) {
    const styles = new Map([[0, ""]]);
    for (const match of text.matchAll(COLOURS[language])) {
      styles.set(
        match.index,
        Object.keys(match.groups).find((style) => match.groups[style]),
      );
      styles.set(match.index + match[0].length, "");
    }
    const breaks = [...text.matchAll(/\n/g)].map((match) => match.index + 1);
    this.cuts = [...new Set([...styles.keys(), ...ends, ...breaks])]
      .filter((cut) => cut < text.length)
      .sort((a, b) => a - b);
    this.node = element("div", "listing");
    this.node.style.setProperty("--digits", String(breaks.length).length);
    this.lines = [];
    let style = "";
    this.pieces = this.cuts.map((start, index) => {
      if (start === 0 || text[start - 1] === "\n") this.#addLine(number);
      style = styles.get(start) ?? style;
      const piece = element(
        "span",
        style,
        text.slice(start, this.cuts[index + 1]).replace(/\r?\n/, ""),
      );
      piece.dataset.start = start;
      return this.lines.at(-1).appendChild(piece);
    });
  }

  #addLine(number) {
    const line = element("div", "line", ...(number ? [number(this.lines.length + 1)] : []));
    line.dataset.line = this.lines.push(this.node.appendChild(line));
  }

  /** Gives the class to these pieces alone. */
  #give(className, pieces) {
    for (const piece of this.#lit[className] ?? []) piece.classList.remove(className);
    for (const piece of (this.#lit[className] = pieces)) piece.classList.add(className);
    return pieces[0];
  }

  /** Lights a stretch, or its first line if it has more than `most`. Gives its first piece. */
  light(className, [start, end] = [0, 0], most = Infinity) {
    const pieces = this.pieces.slice(
      countAtMost(this.cuts, start - 1),
      countAtMost(this.cuts, end - 1),
    );
    const line = (piece) => Number(piece?.parentNode.dataset.line);
    const isLong = line(pieces.at(-1)) - line(pieces[0]) >= most;
    return this.#give(
      className,
      isLong ? pieces.filter((piece) => line(piece) === line(pieces[0])) : pieces,
    );
  }

  /** Marks the line that the run is on, and gives it. */
  markLine(line) {
    return this.#give("here", this.lines.slice(line - 1, line));
  }
}
