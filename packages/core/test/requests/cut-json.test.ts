import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { moduleOn } from '../plugins/support/client'

test.each([JSON.stringify([{ 'a]"': ['}\\', 1] }]), JSON.stringify('[a]\\"')])(
  'every start of %s is known to be cut, whatever its strings hold',
  async (json) => {
    const request = moduleOn(await serve(({ path }) => ({ raw: json.slice(0, Number(path.slice(1))) })), [])
    for (let length = 1; length < json.length; length++) {
      await expect(request.get(`/${length}`)).rejects.toMatchObject({ code: 'ERR_BAD_RESPONSE' })
    }
    expect(await request.get(`/${json.length}`)).toEqual(JSON.parse(json))
  },
)
