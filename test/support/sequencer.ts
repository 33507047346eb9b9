import { readFileSync } from 'node:fs'
import { BaseSequencer } from 'vitest/node'
import type { TestSpecification } from 'vitest/node'

/** Files with the same text here can run in the same worker. */
function workerKindOf({ project, moduleId }: TestSpecification): string {
  const environment = /@vitest-environment\s+(\S+)/.exec(readFileSync(moduleId, 'utf8'))?.[1] ?? 'node'
  return `${project.name} ${environment}`
}

/** Vitest replaces a worker whenever the next file needs another environment, so this puts like files together. */
export class EnvironmentSequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = (await super.sort(files)).map((file) => ({ file, kind: workerKindOf(file) }))
    return sorted.sort((a, b) => a.kind.localeCompare(b.kind)).map(({ file }) => file)
  }
}
