import { clearRequestLog, requestLog } from '@maxios/demo-browser'
import type { ReactElement } from 'react'
import { useStore } from '../use-store'

export function RequestLog(): ReactElement {
  const requests = useStore(requestLog)

  return (
    <section className="log card padded stack">
      <div className="row spread">
        <h2>Requests sent</h2>
        <button className="quiet" onClick={clearRequestLog}>
          Clear
        </button>
      </div>
      <p className="muted">
        Newest first. Fast typing sends one search, all the stars share one read, and cached reads send nothing.
      </p>
      <ol className="scroller" aria-label="Requests sent" tabIndex={0}>
        {requests.map(({ id, method, path, attempt, outcome, tone, duration }) => (
          <li key={id}>
            <b>{method}</b>
            <span>
              {path} {attempt > 1 && <mark>try {attempt}</mark>}
            </span>
            <b className={tone}>{outcome}</b>
            <span className="muted">{duration} ms</span>
          </li>
        ))}
      </ol>
    </section>
  )
}
