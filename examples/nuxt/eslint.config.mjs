import workspace from '../../eslint.config.js'

export default [
  ...workspace,
  // Nuxt imports composables by itself, and names pages by their routes.
  { files: ['**/*.vue'], rules: { 'no-undef': 'off', 'vue/multi-word-component-names': 'off' } },
]
