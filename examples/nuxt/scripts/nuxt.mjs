// Usage: node scripts/nuxt.mjs <dev|build|serve>
import { launch } from './launch.mjs'

const { nuxt } = await launch(process.argv[2], { stdio: 'inherit' })
nuxt.on('exit', (code) => (process.exitCode = code ?? 1))
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => nuxt.kill(signal))
