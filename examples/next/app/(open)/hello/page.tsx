// Dynamic with no word about it, because the request of a hook takes the visitor's cookies.
import { Account } from '@/components/Account'

export default function Page() {
  return <Account />
}
