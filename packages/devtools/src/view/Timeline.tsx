/** @jsxImportSource preact */
import type { RequestRow } from '@maxios/core/internal'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { countOf, formatDuration, formatTime } from '../format'
import { Address, NO_MATCH, NoDetails } from './parts'
import type { ViewProps } from './parts'
import { Outcome, RequestPane, Track } from './RequestPane'
import { Rows } from './Rows'

/** `from` and `to` are the times at the ends of the track. */
function Row({ request, from, to }: { request: RequestRow; from: number; to: number }): VNode {
  const { cause, source, outcome, startedAt, duration, attemptCount } = request
  const start = startedAt - from
  return (
    <>
      <Address {...request} />
      <Outcome {...request} />
      <span class="notes">
        <span>{formatTime(startedAt)}</span>
        {source !== 'network' && <span class={`source ${source}`}>{source}</span>}
        {attemptCount > 1 && <span class="source miss">{countOf(attemptCount, 'attempt')}</span>}
        <span>{cause}</span>
      </span>
      <span class="figure">{formatDuration(duration)}</span>
      <Track start={start} end={start + duration} length={to - from} tone={outcome} />
    </>
  )
}

export function Timeline({ inspector, ids, isFiltered }: ViewProps): VNode {
  const [selected, select] = useState<number>()
  const request = selected === undefined ? undefined : inspector.requestDetails(selected)

  // The rows that are drawn share one scale, which shows what ran side by side.
  function drawRows(drawn: number[]): (VNode | undefined)[] {
    const rows = drawn.map(inspector.requestRow)
    const found = rows.filter((row) => row !== undefined)
    const from = Math.min(...found.map(({ startedAt }) => startedAt))
    const to = Math.max(...found.map(({ startedAt, duration }) => startedAt + duration))
    return rows.map((row) => row && <Row request={row} from={from} to={to} />)
  }

  return (
    <>
      <Rows
        label="Requests, newest first"
        ids={ids}
        selected={selected}
        onSelect={select}
        draw={drawRows}
        empty={isFiltered ? NO_MATCH : 'No request has been made yet.'}
      />
      {request ? (
        <RequestPane request={request} copyOf={inspector.requestCopy} onShow={select} />
      ) : (
        <NoDetails>{selected ? 'That request has left the log.' : 'Pick a request to see why it was sent.'}</NoDetails>
      )}
    </>
  )
}
