import type { Block } from "./document";

/** Blocks that stand side by side where there is room: a figure, and the text about it. */
export type Row = Block[];

function isLoneFigure(block: Block): boolean {
  return block.kind === "pyramid" || (block.kind === "charts" && block.items.length === 1);
}

/** A lone figure takes the bullets after it, or else the paragraphs before it. The order stays. */
export function arranged(blocks: Block[]): Row[] {
  const rows: Row[] = [];
  blocks.forEach((block, index) => {
    const previous = blocks[index - 1];
    if (block.kind === "bullets" && previous && isLoneFigure(previous)) {
      rows.at(-1)?.push(block);
      return;
    }
    const row = [block];
    if (isLoneFigure(block) && blocks[index + 1]?.kind !== "bullets") {
      while (rows.at(-1)?.every(({ kind }) => kind === "body")) row.unshift(...(rows.pop() ?? []));
    }
    rows.push(row);
  });
  return rows;
}
