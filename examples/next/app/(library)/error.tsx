'use client'

export default function Failure() {
  return <h1>The library is closed for a moment</h1>
}
