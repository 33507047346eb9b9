export * from '@maxios/demo-models/contract'
