import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export type BrowserName = keyof typeof BROWSERS

const BROWSERS = {
  chromium: {
    variable: 'CHROMIUM_PATH',
    programs: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
  },
  firefox: { variable: 'FIREFOX_PATH', programs: ['firefox-esr', 'firefox', 'firefox.exe'] },
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

export function findBrowser(name: BrowserName): string {
  const { variable, programs } = BROWSERS[name]
  const { [variable]: chosen, PATH = '' } = process.env
  if (chosen) {
    if (isProgram(chosen)) return chosen
    throw new Error(`${variable} is "${chosen}", which is no program. Correct it, or unset it to search PATH.`)
  }
  const found = programs
    .flatMap((program) => PATH.split(delimiter).map((folder) => join(folder, program)))
    .find(isProgram)
  if (found) return found
  throw new Error(
    `These tests need ${name}, and none of ${programs.join(', ')} is on PATH. ` +
      `Install it (on Debian: apt-get install ${programs[0]}), or set ${variable} to the program.`,
  )
}
