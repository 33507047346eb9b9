declare const process: { env: { NODE_ENV?: string } }

function isDevelopment(): boolean {
  try {
    return process.env.NODE_ENV !== 'production'
  } catch {
    // There is no `process`, and no bundler has filled the value in.
    return false
  }
}

/** Guards warnings and checks. The build rewrites each use, so that a production bundle drops what it guards. */
export const DEVELOPMENT: boolean = /* @__PURE__ */ isDevelopment()

/** Guards what only a server needs. The build for browsers turns each use into `false`, and so drops what it guards. */
export const MAY_BE_SERVER: boolean = true
