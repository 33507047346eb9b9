/**
 * A 128-bit digest in 28 characters. It keeps headers out of storage and keys short. It is not cryptographic:
 * Web Crypto is asynchronous, and a first render cannot wait. Stored keys depend on it, so it must never change.
 */
export const digest = (text: string): string =>
  [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x9e3779b1]
    .map((prime) => {
      let hash = prime
      for (let i = 0; i < text.length; i++) {
        hash = Math.imul(hash ^ text.charCodeAt(i), prime)
        hash ^= hash >>> 15
      }
      return (hash >>> 0).toString(36).padStart(7, '0')
    })
    .join('')
