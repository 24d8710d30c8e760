import { useId, useState, type FormEvent, type ReactElement } from 'react';
import { reportOf } from '../../protocol/errors.ts';
import { parseBudget } from '../../protocol/methods/budget.ts';
import type { ColumnLimit } from '../../protocol/methods/limits.ts';
import { useColumns } from '../search/use-columns.ts';
import { Notice } from '../ui/Notice.tsx';

const kindTitles = { min: 'At least', max: 'At most', balance: 'Balance' };
const EACH = -1;

/** Puts one limit together. It reads as the sentence that the limit will be listed as. */
export function LimitForm({ onAdd }: { onAdd(limit: ColumnLimit): void }): ReactElement {
  const [columns, help] = [useColumns(), useId()];
  const [kind, setKind] = useState<ColumnLimit['kind']>('min');
  const [[size, setSize], [name, setName]] = [useState(''), useState<string>()];
  const [[listedValue, setListedValue], [typedValue, setTypedValue]] = [
    useState(EACH),
    useState(''),
  ];
  const [refusal, setRefusal] = useState<string>();
  const column =
    columns?.find((each) => each.name === name) ??
    columns?.find((each) => each.kind === 'category') ??
    columns?.at(0);
  if (!columns || !column)
    return (
      <p className="help">{columns ? 'There is no column to limit.' : 'Reading the columns…'}</p>
    );

  const values = column.kind === 'category' ? column.values.map(({ value }) => value) : undefined;
  const add = (event: FormEvent): void => {
    event.preventDefault();
    const value = values ? values[listedValue] : typedValue.trim() || undefined;
    try {
      const own = { column: column.name };
      onAdd(
        kind === 'balance' ? { kind, ...own } : { kind, ...own, value, size: parseBudget(size) },
      );
      setRefusal(undefined);
    } catch (error) {
      setRefusal(reportOf(error).message.replace(/^.* is not a budget\. /s, ''));
    }
  };
  const described = { 'aria-describedby': help };
  return (
    <form className="limit-form" onSubmit={add}>
      <select
        {...described}
        aria-label="Kind of limit"
        value={kind}
        onChange={({ target }) => setKind(target.value as ColumnLimit['kind'])}
      >
        {Object.entries(kindTitles).map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </select>
      {kind !== 'balance' && (
        <input
          {...described}
          type="text"
          aria-label="Size of the limit"
          placeholder="50 or 5%"
          value={size}
          onChange={({ target }) => setSize(target.value)}
        />
      )}
      <select
        {...described}
        aria-label="Column to limit"
        value={column.name}
        onChange={({ target }) => {
          setName(target.value);
          setListedValue(EACH);
          setTypedValue('');
        }}
      >
        {columns.map((each) => (
          <option key={each.name} value={each.name}>
            {each.name}
          </option>
        ))}
      </select>
      {kind !== 'balance' && values && (
        <select
          {...described}
          aria-label="Value to limit"
          value={listedValue}
          onChange={({ target }) => setListedValue(Number(target.value))}
        >
          <option value={EACH}>each value</option>
          {values.map((value, at) => (
            <option key={value} value={at}>
              {value || '(empty)'}
            </option>
          ))}
        </select>
      )}
      {kind !== 'balance' && !values && (
        <input
          {...described}
          type="text"
          aria-label="Value to limit"
          placeholder="each value"
          value={typedValue}
          onChange={({ target }) => setTypedValue(target.value)}
        />
      )}
      {refusal && <Notice error>{refusal}</Notice>}
      <button className="button">Add the limit</button>
      <p id={help} className="help">
        {kind === 'balance'
          ? 'Every value of the column gets an equal share, as far as its rows allow.'
          : 'Bounds how many kept rows have a value in a column. A share is of the kept rows.'}
      </p>
    </form>
  );
}
