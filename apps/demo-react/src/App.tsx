import { auth } from '@maxios/demo-browser'
import type { ReactElement } from 'react'
import { AccountMenu } from './account/AccountMenu'
import { SignInForm } from './account/SignInForm'
import { ApiControls } from './backstage/ApiControls'
import { RequestLog } from './backstage/RequestLog'
import { BookCatalogue } from './books/BookCatalogue'
import { AppStatus } from './common/AppStatus'
import { useStore } from './use-store'

export function App(): ReactElement {
  const signedIn = useStore(auth) !== null

  return (
    <div className="app">
      <header className="masthead row">
        <h1>Maxios Books</h1>
        <nav aria-label="Framework">
          <a href="/react/" aria-current="page">
            React
          </a>
          <a href="/vue/">Vue</a>
        </nav>
        {signedIn && <AccountMenu />}
      </header>
      <AppStatus />
      <div className="columns">
        <main>{signedIn ? <BookCatalogue /> : <SignInForm />}</main>
        <aside className="backstage stack" aria-label="Behind the scenes">
          <ApiControls />
          <RequestLog />
        </aside>
      </div>
    </div>
  )
}
