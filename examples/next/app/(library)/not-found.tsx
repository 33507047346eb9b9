export default function NotFound() {
  return <h1>No such book</h1>
}
