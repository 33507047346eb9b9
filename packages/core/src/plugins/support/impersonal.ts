/** Declares that a plugin adds nothing of a visitor's, so that it leaves the cache on under `multiUser`. */
export const impersonal = <Plugin extends object>(plugin: Plugin): Plugin => Object.assign(plugin, { personal: false })
