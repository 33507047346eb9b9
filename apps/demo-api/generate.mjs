// Writes the generated part of the demos' models from the document that the built API publishes. With --check, it only
// says whether that part is out of date.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { startServer } from './dist/server.mjs'

const command = fileURLToPath(new URL('bin.mjs', import.meta.resolve('@maxios/openapi/package.json')))
const options = ['--out', 'src/generated', '--module', '../api#api', '--envelope', 'data', ...process.argv.slice(2)]

const { origin, close } = await startServer()
const generator = spawn(process.execPath, [command, `${origin}/api/openapi.json`, ...options], {
  cwd: new URL('../demo-models', import.meta.url),
  stdio: 'inherit',
})
const [code] = await once(generator, 'exit')
close()
process.exitCode = code ?? 1
