export default function Page() {
  return (
    <>
      <h1>Please sign in</h1>
      <p>Any name will do, and each has its own favourites.</p>
    </>
  )
}
