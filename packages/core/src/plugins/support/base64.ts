const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

/** A text's UTF-8 in Base64, without `btoa` or `TextEncoder`: mini programs have neither. */
export function base64(text: string): string {
  const bits = encodeURIComponent(text).replace(/%(..)|./g, (char, hex?: string) =>
    (hex ? parseInt(hex, 16) : char.charCodeAt(0)).toString(2).padStart(8, '0'),
  )
  const digits = bits.replace(/.{1,6}/g, (six) => DIGITS[parseInt(six.padEnd(6, '0'), 2)]!)
  return digits.padEnd(Math.ceil(digits.length / 4) * 4, '=')
}
