// The parts of Jest's results that are read. Spelled out, so that the types need no Jest package.

export interface ExecError {
  message?: string | undefined
  stack?: string | null | undefined
}

export interface TestResult {
  ancestorTitles: string[]
  title: string
  status: string
  duration?: number | null | undefined
  invocations?: number | undefined
  failureMessages: string[]
  failureDetails?: unknown[] | undefined
}

export interface FileResult {
  testFilePath: string
  displayName?: { name: string } | undefined
  perfStats?: { start: number } | undefined
  console?: { type: string; message: string }[] | undefined
  testExecError?: ExecError | undefined
  testResults: TestResult[]
}

export interface RunResult {
  /** Set once all reporters are done. */
  success?: boolean | undefined
  wasInterrupted?: boolean | undefined
  testResults: FileResult[]
  runExecError?: ExecError | undefined
}

/** A file as Jest names it while it runs. */
export interface RunningFile {
  path: string
  context: { config: { displayName?: { name: string } | undefined } }
}
