import React from 'react'

/** Shows `waiting` while its children suspend, and a button that tries again when they fail. */
export class Boundary extends React.Component<{ children?: React.ReactNode; onError?: (error: any) => void }> {
  state = { failed: false }

  static getDerivedStateFromError = () => ({ failed: true })

  componentDidCatch(error: unknown) {
    this.props.onError?.(error)
  }

  render() {
    return this.state.failed
      ? React.createElement('button', { onClick: () => this.setState({ failed: false }) }, 'failed')
      : React.createElement(React.Suspense, { fallback: 'waiting' }, this.props.children)
  }
}
