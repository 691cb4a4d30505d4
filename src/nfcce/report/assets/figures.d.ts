// The types of saved pictures, and what the heat maps of traits add to a table.

interface ColourScale {
  label: string;
  low: string;
  high: string;
  /** It takes 0 to 1. By default it runs from blue to red. */
  colour?(share: number): string;
}

/** A colour scale that also colours the values of a column. */
interface HeatScale extends ColourScale {
  fill(value: number): string;
}

interface NumberColumn<Row> {
  /** Set if the column is part of a heat map. */
  scale?: HeatScale;
  /** The trait whose effect it shows. */
  trait?: string;
  /** The number of samples behind its values. */
  samples?: number;
  /** The name that stands over it and its neighbours: that of a trait with groups. */
  under?: string;
}

interface ItemTable<Row> {
  /** Whether it is a heat map of traits, one of which can be chosen. */
  byTrait?: boolean;
}
