// The types that the page's modules share. data.d.ts has those of the JSON that they read.

/** A module, a complex or a programme. */
interface Module extends ModuleData {
  section: "modules" | "complexes" | "programmes";
}

interface GeneList extends GeneListData {
  section: "lists";
}

/** A row of one of the page's main tables. */
type Item = Module | GeneList;

/** The sections that show a table of items. */
type TableSection = "lists" | "modules" | "complexes" | "programmes" | "traits";

/** A data set once it is open. */
interface Dataset extends Omit<PageData, TableSection | "symbols" | "termNames"> {
  name: string;
  modules: Module[];
  complexes: Module[];
  /** The strongest ties to a trait come first. */
  programmes: Module[];
  lists: GeneList[];
  /** The modules that were tested against traits or conditions, the strongest first. */
  traits: Module[];
  symbols: Map<string, string>;
  termNames: Map<string, string>;
  moduleById: Map<string, Module>;
}

/** A name that was typed, and the genes that it stands for. */
interface NameMatch {
  name: string;
  genes: string[];
  isSynonym: boolean;
}

/** A search, as it was understood. */
interface Query {
  typed: string;
  /** The same in lower case. */
  text: string;
  /** Empty if the search is for words, and not for genes. */
  names: NameMatch[];
  genes: Set<string>;
  /** The ids of the terms that it names. */
  terms: Set<string>;
}

/** What goes into an element. Lists are flattened, and false or missing parts are skipped. */
type Content = Node | string | false | undefined | Content[];

/** An element's attributes. A function listens for the event of that name. */
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

interface Heading {
  label: string;
  /** A sentence that explains the column. */
  help: string;
  /** Whether the column holds words, and not numbers. */
  text?: boolean;
  /** Columns with the same topic are explained once, under that name. */
  topic?: string;
}

interface TextColumn<Row> extends Heading {
  text: true;
  wide?: boolean;
  value(row: Row): string | undefined;
  /** What the cell shows, if not the value. */
  content?(row: Row): Content;
}

interface NumberColumn<Row> extends Heading {
  text?: false;
  /** Whether the first click on the heading puts the smallest values first. */
  ascending?: boolean;
  value(row: Row): number | undefined;
  format(value: number, row: Row): string;
}

/** A column that can be sorted by its `value`. */
type Column<Row> = TextColumn<Row> | NumberColumn<Row>;

interface ItemTable<Row> {
  title: string;
  noun: string;
  about: string;
  /** A link to the same table at another level. */
  otherLevel?(): Content;
  columns(): Column<Row>[];
  detail(row: Row): Content;
}

/** The x and y of a place in a picture. */
type Point = number[];

/** The positions of two genes in a picture's list of genes. */
type Edge = number[];

/** A layer as the network picture offers it. */
interface DrawnLayer {
  name: string;
  caption: string;
  highlighted: boolean;
  edges: EncodedEdges;
}

interface Circle {
  x: number;
  y: number;
  r: number;
}

/** A node of the map's hierarchy: a single module, or a group of nodes. */
interface MapNode extends Circle {
  /** The module itself, or a group's largest. */
  module: Module;
  /** Empty for a single module. */
  children: MapNode[];
  /** Its single modules, the largest first. */
  leaves: MapNode[];
  genes: number;
}

interface MapLink {
  a: MapNode;
  b: MapNode;
  strength: number;
}
