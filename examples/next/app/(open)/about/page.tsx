// Static, because its one request, that of the layout's `Size`, is public.
export default function Page() {
  return <h1>About</h1>
}
