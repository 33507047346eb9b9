import { auth } from '@maxios/demo-browser'
import type { ReactElement } from 'react'
import { AccountMenu } from './account/AccountMenu'
import { SignInForm } from './account/SignInForm'
import { BookCatalogue } from './books/BookCatalogue'
import { ApiControls } from './common/ApiControls'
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
      <ApiControls />
      <main>{signedIn ? <BookCatalogue /> : <SignInForm />}</main>
    </div>
  )
}
