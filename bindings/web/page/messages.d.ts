/** What is asked. `src/request.rs` reads it. */
export interface Request {
  question: string;
  logic: string;
  dialect: string;
  conjoin: boolean;
  megabytes: number;
  formula: string;
  second: string;
}

/** The one message that a worker gets. */
export interface Order {
  module: WebAssembly.Module;
  job: "read" | "solve";
  request: Request;
}

/** A marked place. Lines and columns count from one, in characters. */
export interface Remark {
  severity: "error" | "warning";
  line: number;
  column: number;
  length: number;
  message: string;
  hint: string;
}

export interface Answer {
  word: string;
  yes: boolean | null;
  checked: boolean;
  sentence: string;
}

export interface File {
  name: string;
  label: string;
  content: string;
  shown: boolean;
}

/** What a worker tells, as JSON. `src/news.rs` writes it. The last is `done` or `failure`. */
export type News =
  | { kind: "remarks"; remarks: Remark[][] }
  | { kind: "phase"; phase: string }
  | ({ kind: "answer" } & Answer)
  | ({ kind: "file" } & File)
  | { kind: "failure"; message: string }
  | { kind: "done" };
