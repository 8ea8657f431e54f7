export interface LegendKey {
  name: string;
  colour: string;
  look: "line" | "dashed" | "bar";
  opacity?: number;
}

/** Text on the page, not in the drawing, so that it wraps, zooms and is read aloud. */
export function Legend({ keys }: { keys: LegendKey[] }) {
  if (!keys.length) return null;
  return (
    <ul class="legend">
      {keys.map(({ name, colour, look, opacity }, index) => (
        <li key={index}>
          <span class={`key key-${look}`} style={{ color: colour, opacity }} />
          {name}
        </li>
      ))}
    </ul>
  );
}
