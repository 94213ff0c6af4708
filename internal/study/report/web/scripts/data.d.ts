// The JSON that the page embeds. The Go types of package report write it.

interface Estimate {
  value: number;
  interval: [number, number] | null;
}

interface Rate extends Estimate {
  count: number;
}

interface Group {
  name: string;
  essays: number;
  words: number;
  /** The rates follow the order of the types. `corrected` may hold only the first. */
  found: Rate[];
  estimated: Rate[] | null;
  corrected: Rate[] | null;
  checked: number;
  longEssays: number;
  diversity: Mean[];
}

/** Where a rate comes from. */
type Basis = "found" | "estimated" | "corrected";

interface Mean extends Estimate {
  deviation: number;
}

interface Word {
  text: string;
  count: number;
  essays: number;
  perMillion: number;
}

interface KeyWord extends Word {
  perMillionElsewhere: number;
  logLikelihood: number;
  logRatio: number;
}

interface ErrorType {
  code: string;
  label: string;
  accuracy: { applied: number; confirmed: number; precision: number; gold: number; found: number; recall: number } | null;
}

interface ConcordanceLine {
  before: string;
  original: string;
  replacement: string;
  after: string;
  name: string;
  place: [essay: number, edit: number] | null;
}

interface CommonEdit {
  type: string;
  original: string;
  replacement: string;
  count: number;
  essays: number;
  lines: ConcordanceLine[];
}

interface Edit {
  start: number;
  end: number;
  replacement: string;
  type: string;
  confidence: number;
  applied: boolean;
  reviewed?: boolean;
  alternatives?: string[];
  examples?: number[];
}

type Token = [start: number, end: number, lemma: string, tags: number, norm: string, confidence: number];

interface Essay {
  name: string;
  fields: [name: string, value: string][];
  text: string;
  cut: boolean;
  tokens: Token[];
  tags: string[];
  edits: Edit[];
}

/** A word or an edit in the viewer. Offsets count code points. */
interface Piece {
  start: number;
  end: number;
  tokens: Token[];
  edit?: Edit;
}

interface ReportData {
  /** The first type stands for all of them together. */
  types: ErrorType[];
  overall: Group;
  columns: { name: string; groups: Group[] }[];
  common: CommonEdit[];
  words: { commonest: Word[]; keys: { name: string; groups: { name: string; keys: KeyWord[] }[] }[] };
  labels: Record<string, string>;
  essays: Essay[];
  examples: [before: string, phrase: string, after: string][];
}

type Child = Node | string | null;
