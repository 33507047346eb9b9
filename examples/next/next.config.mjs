/** @type {import('next').NextConfig} */
export default {
  cacheComponents: !!process.env.CACHE_COMPONENTS,
  transpilePackages: ['@maxios/demo-models'],
  // Left alone, Next would take the repository around this app for its root.
  turbopack: { root: import.meta.dirname },
  // Or Next would write files of its own into the app, and ask online about upgrades.
  agentRules: false,
  experimental: { agentUpgrade: false },
}
