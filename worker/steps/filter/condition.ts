/** Turns a parsed condition into a test of rows. Only the forms that are listed here exist. */
import type { Expr, ExprBinary, ExprCall, ExprUnary } from 'pgsql-ast-parser';
import { sqlName, sqlText } from '../../../protocol/steps/expression.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { anyName, compared, COMPARISONS, not, type Scope } from './comparison.ts';
import { functions, type Term } from './functions.ts';
import { filterNames, findName, measureNamed } from './names.ts';
import { asNumber, asTruth, likeTest, type Reader, type Value } from './values.ts';

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

function constant(value: Value): Term {
  return { read: () => value, constant: value };
}

/** `or` where one true term decides, and `and` where one false term does. */
function joined(terms: Term[], deciding: boolean): Term {
  return {
    read(row) {
      let answer: boolean | null = !deciding;
      for (const { read } of terms) {
        const truth = asTruth(read(row));
        if (truth === deciding) return deciding;
        if (truth === null) answer = null;
      }
      return answer;
    },
  };
}

async function binary({ op, left: first, right: second }: ExprBinary, scope: Scope): Promise<Term> {
  const left = await termOf(first, scope);
  if (op === 'IN' || op === 'NOT IN') {
    const items = await termsOf(second.type === 'list' ? second.expressions : [second], scope);
    const among = joined(
      items.map((item) => compared('=', left, item, scope)),
      true,
    );
    return op === 'IN' ? among : not(among);
  }
  const right = await termOf(second, scope);
  if (op === 'AND' || op === 'OR') return joined([left, right], op === 'OR');
  if (op in COMPARISONS) return compared(op, left, right, scope);
  if (op.endsWith('LIKE')) {
    if (typeof right.constant !== 'string') scope.refuse("like takes a pattern, such as 'a%'.");
    const test = likeTest(right.constant, op.endsWith('ILIKE'));
    const like: Term = left.set
      ? anyName(left.set, test)
      : { read: (row) => (left.read(row) === null ? null : test(String(left.read(row)))) };
    return op.startsWith('NOT') ? not(like) : like;
  }
  if (!(op in ARITHMETIC)) scope.refuse(`there is no operator ${op}.`);
  return {
    read(row) {
      const [a, b] = [asNumber(left.read(row)), asNumber(right.read(row))];
      const result = a === null || b === null ? NaN : ARITHMETIC[op](a, b);
      return Number.isFinite(result) ? result : null;
    },
  };
}

async function unary({ op, operand }: ExprUnary, scope: Scope): Promise<Term> {
  if (op === '-' || op === '+')
    return binary(
      { type: 'binary', op, left: { type: 'integer', value: 0 }, right: operand },
      scope,
    );
  const term = await termOf(operand, scope);
  if (op === 'NOT') return not(term);
  const is: Reader = op.endsWith('NULL')
    ? (row) => term.read(row) === null
    : (row) => asTruth(term.read(row)) === op.endsWith('TRUE');
  return op.includes('NOT') ? not({ read: is }) : { read: is };
}

async function call({ function: { name }, args }: ExprCall, scope: Scope): Promise<Term> {
  // With brackets, a name is the measure even where a column has taken it.
  const measure = args.length === 0 ? await measureNamed(scope.context, name) : undefined;
  if (measure) scope.named.set(`${name}()`, measure.read);
  if (measure) return measure;
  if (!Object.hasOwn(functions, name))
    scope.refuse(`there is no function ${name}. There are: ${Object.keys(functions).join(', ')}.`);
  const terms = await termsOf(args, { ...scope, named: new Map() });
  const read = await functions[name].reader(terms, scope.context);
  if (!read) scope.refuse(`write ${functions[name].usage}.`);
  const written = terms.map((term) => term.name ?? sqlText(String(term.constant ?? '…')));
  if (name !== 'search' && name !== 'contains')
    scope.named.set(`${name}(${written.join(', ')})`, read);
  const [subject, counted] = terms;
  if (name === 'count' && counted)
    scope.expected.push({ term: subject, text: String(counted.constant) });
  return { read };
}

async function reference(name: string, scope: Scope): Promise<Term> {
  const named = await findName(scope.context, name);
  if (!named) {
    const known = listed(
      filterNames(scope.context.workspace).map((each) => each.name),
      24,
    );
    scope.refuse(
      `there is no column or measure ${quoted(name)}. If it is a value, write ${sqlText(name)}. The names are: ${known}.`,
    );
  }
  scope.named.set(sqlName(named.name), named.read);
  return named;
}

async function termsOf(trees: Expr[], scope: Scope): Promise<Term[]> {
  const terms: Term[] = [];
  for (const tree of trees) terms.push(await termOf(tree, scope));
  return terms;
}

export async function termOf(tree: Expr, scope: Scope): Promise<Term> {
  switch (tree.type) {
    case 'string':
    case 'integer':
    case 'numeric':
    case 'boolean':
      return constant(tree.value);
    case 'null':
      return constant(null);
    case 'ref':
      return reference(tree.name, scope);
    case 'call':
      return call(tree, scope);
    case 'unary':
      return unary(tree, scope);
    case 'binary':
      return binary(tree, scope);
    case 'ternary': {
      const [value, low, high] = await termsOf([tree.value, tree.lo, tree.hi], scope);
      const ends = [compared('>=', value, low, scope), compared('<=', value, high, scope)];
      return tree.op === 'BETWEEN' ? joined(ends, false) : not(joined(ends, false));
    }
    default:
      return scope.refuse(`a filter cannot hold this form of SQL (${tree.type}).`);
  }
}
