// What a mini program would bundle.
export * from '../../../src/index'
export * from '../../../src/plugins/index'
