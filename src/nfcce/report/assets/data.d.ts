// The JSON that the report holds for each data set. A field with no value is left out.
// tests/report/test_page.py checks real reports against this declaration.

interface PageData {
  modules: ModuleData[];
  complexes: ModuleData[];
  /** The coarsest modules of an expression study, if they were tested against traits. */
  programmes: ModuleData[];
  levels: Level[];
  lists: GeneListData[];
  expression: ExpressionTable[];
  /** The genes that are in no module. */
  unassigned: string[];
  /** Gene symbols by id, for the genes whose id is not their symbol. */
  symbols: Record<string, string>;
  /** By id, the other names that the search knows a gene by. */
  synonyms: Record<string, string[]>;
  /** By id, the name of every term that is enriched anywhere. */
  termNames: Record<string, string>;
  map: {
    /** By module, its groups at the two coarser levels of the hierarchy, with 0 for none. */
    parents: Record<string, [coarser: number, coarsest: number]>;
    links: [module: string, other: string, strength: number][];
  };
  /** Whether the page warns against the whole result. */
  doubted: boolean;
  layerCount: number;
  /** The most genes in a module's picture. */
  genesDrawn: number;
  /** The most lists that have a picture, and the most edges that one has in a layer. */
  listsDrawn: number;
  listEdgesDrawn: number;
  /** The largest q-value that counts as significant. */
  significant: number;
}

/** A level of the hierarchy. */
interface Level {
  level: string;
  modules: number;
  genes: number;
  largest: number;
  stability?: number;
  /** Whether the page's modules are this level's. */
  chosen: boolean;
}

/** Edges as two characters each: the positions of their genes, counted from "?". */
type EncodedEdges = string;

/** Standard scores as one character each: tenths, counted from "^". */
type EncodedScores = string;

/** A module or a complex. The fields with an underscore are columns of module_summary.tsv. */
interface ModuleData {
  id: string;
  /** The name of its most enriched term. */
  name?: string;
  /** The number of its genes. */
  genes: number;
  members: string[];
  /** Whether the most central members come first. */
  ranked: boolean;
  merits: ("named" | "stable" | "supported")[];
  layers: [name: string, count: number, fold: number, supports: boolean, edges: EncodedEdges][];
  terms: EnrichedTerm[];
  best_term?: string;
  best_q?: number;
  enriched_terms: number;
  reference?: string;
  reference_set?: string;
  reference_shared?: number;
  reference_jaccard?: number;
  stability?: number;
  redundancy?: number;
  redundancy_shuffled?: number;
  supporting_layers?: number;
  /** Only a complex has a score. */
  score?: number;
  values?: ModuleExpression[];
  traits?: TraitTest[];
  conditions?: ConditionTest[];
  preservation?: PreservationTest[];
}

/** A row of preservation.tsv. */
interface PreservationTest {
  table: string;
  genes: number;
  correlation: number;
  expected: number;
  z: number;
  p: number;
  q: number;
  verdict: "preserved" | "weak" | "not preserved";
}

type EnrichedTerm = [id: string, shared: number, size: number, q: number, nearIdentical: string[]];

interface GeneListData {
  id: string;
  /** The number of genes that were given, and of those found in the network. */
  genes: number;
  matched: number;
  /** The first of those that were not found, and the number of them all. */
  unmatched: string[];
  unmatchedCount: number;
  /** The members that are drawn. Only the most coherent lists have any. */
  members: string[];
  otherMembers: string[];
  verdict: string;
  /** For a list from a table of results: what its genes do, and how they were chosen. */
  change?: "rise" | "fall";
  rule?: string;
  coherent?: boolean;
  recovery?: number;
  by_chance?: number;
  p?: number;
  layers: [name: string, share: number | null, edges: EncodedEdges][];
  /** The best candidates, the genes that rank next, and the number in candidates.tsv. */
  candidates: Candidate[];
  otherCandidates: string[];
  candidateCount: number;
  /** The first of the modules that hold more members than by chance, and the number of those. */
  modules: ListOverlap[];
  enrichedCount: number;
  /** The number of modules that hold any member. */
  moduleCount: number;
}

/** A row of candidates.tsv. */
interface Candidate {
  gene: string;
  rank: number;
  score: number;
  /** How many members it has an edge to. With none, the next two are of shared partners. */
  links?: number;
  layers: string[];
  members: string[];
}

/** A row of list_modules.tsv. */
interface ListOverlap {
  module: string;
  name: string | null;
  shared: number;
  q: number;
}

interface ExpressionTable {
  name: string;
  samples: string[];
  /** The positions of the samples that the heat maps show. */
  shown: number[];
  traits: Trait[];
  /** Absent from results that an earlier release stored. */
  map?: SampleMap;
}

/** The samples on their first two principal components. */
interface SampleMap {
  /** Each coordinate runs from 0 to 1. */
  points: [x: number, y: number][];
  /** Each component's share of the variance. */
  shares: number[];
  /** The positions of the samples that are unlike all others. */
  outliers: number[];
}

interface Trait {
  /** The column's name, with the group if several are compared with a control. */
  name: string;
  column: string;
  /** A value for each sample: its group's name or its number. */
  values: (string | number | null)[];
  /** Empty if the trait is a number. */
  groups: string[];
  /** Such as "mutant vs WT", if there are two groups. */
  contrast: string | null;
}

/** A module's values in one expression table. */
interface ModuleExpression {
  table: string;
  /** The rows of its heat map, over the samples that are shown. */
  genes: [gene: string, scores: EncodedScores][];
  /** Its eigengene over all samples, cut at 3 standard deviations. */
  activity: EncodedScores;
  /** The true values of the samples that were cut. */
  extremes: [sample: number, score: number][];
  /** Its mean activity by trait and then by group. */
  means: number[][];
  /** The first rows of hubs.tsv, with an effect for each of the table's traits. */
  hubs: Hub[];
}

type Hub = [gene: string, kme: number, ...effects: (number | null)[]];

/** A row of traits.tsv. */
interface TraitTest {
  table: string;
  trait: string;
  effect: number;
  p: number;
  q: number;
  highest?: string;
  samples: number;
}

/** A row of conditions.tsv. */
interface ConditionTest {
  table: string;
  condition: string;
  samples: number;
  correlation?: number;
  e_value?: number;
  verdict: string;
}
