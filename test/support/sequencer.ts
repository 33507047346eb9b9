import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { BaseSequencer } from 'vitest/node'
import type { TestSpecification } from 'vitest/node'

/** Files with the same text here can run in the same worker. */
function workerKindOf({ project, moduleId }: TestSpecification): string {
  const environment = /@vitest-environment\s+(\S+)/.exec(readFileSync(moduleId, 'utf8'))?.[1] ?? 'node'
  return `${project.name} ${environment}`
}

function shuffle(files: TestSpecification[], seed: number): TestSpecification[] {
  const rankOf = ({ moduleId }: TestSpecification) => createHash('sha1').update(`${seed} ${moduleId}`).digest('hex')
  return [...files].sort((a, b) => rankOf(a).localeCompare(rankOf(b)))
}

/**
 * Vitest replaces a worker whenever the next file needs another environment, so this puts like files together.
 * Among those, the longest come first, unless `--sequence.seed` asks for a shuffled order.
 */
export class EnvironmentSequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const { seed } = this.ctx.config.sequence
    const ordered = seed === undefined ? await super.sort(files) : shuffle(files, seed)
    return ordered
      .map((file) => ({ file, kind: workerKindOf(file) }))
      .sort((a, b) => a.kind.localeCompare(b.kind))
      .map(({ file }) => file)
  }
}
