// This file is a guess that released programs rely on: a time in a request that was read while the function ran is
// "now", and does not make it another request. Calling the function twice would not show that such a time moves.

const TIMES = /\d{13}|\d{4}-\d\d-\d\dT[\d:.]{12}Z/g
/** The most that a request function should take, in ms. */
const MOMENT = 50

/** The text, with "now" for each time that lies just after `madeAt`. */
export const maskPresentTimes = (text: string, madeAt: number): string =>
  text.replace(TIMES, (time) => {
    const since = (Number(time) || Date.parse(time)) - madeAt
    return since >= 0 && since < MOMENT ? 'now' : time
  })

export const maskAllTimes = (text: string): string => text.replace(TIMES, 'now')
