// Usage: node scripts/next.mjs <dev|build|start> [options]
import { launch } from './launch.mjs'

const { next } = await launch(process.argv.slice(2), 'inherit')
next.on('exit', (code) => (process.exitCode = code ?? 1))
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => next.kill(signal))
