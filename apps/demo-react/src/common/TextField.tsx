import { useId } from 'react'
import type { InputHTMLAttributes, ReactElement } from 'react'

interface Props extends Omit<InputHTMLAttributes<HTMLElement>, 'onChange'> {
  label: string
  value: string
  onChange: (value: string) => void
  error?: string
  multiline?: boolean
}

export function TextField({ label, onChange, error, multiline, ...attributes }: Props): ReactElement {
  const id = useId()
  const Control = multiline ? 'textarea' : 'input'

  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Control
        {...attributes}
        id={id}
        aria-invalid={!!error}
        aria-describedby={error && `${id}-error`}
        onChange={(event) => onChange(event.target.value)}
      />
      {error && (
        <p id={`${id}-error`} className="bad">
          {error}
        </p>
      )}
    </div>
  )
}
