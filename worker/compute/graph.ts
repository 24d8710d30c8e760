export type ElementType = 'float32' | 'float64' | 'int64' | 'int32' | 'int8' | 'uint8';
/** A number with a fraction is a float attribute, and a list holds integers. */
export type Attributes = Record<string, number | string | number[]>;

/** Operators are ONNX's, at opset 17. ONNX Runtime's own have the prefix `com.microsoft.`. */
export interface Operation {
  operator: string;
  inputs: string[];
  outputs: string[];
  attributes: Attributes;
}

export interface Constant {
  name: string;
  type: ElementType;
  shape: number[];
  values: number[] | Float32Array | Int8Array;
}

export interface Named {
  name: string;
  type: ElementType;
}

/** A finished graph as plain data, which can be sent to another thread. */
export interface Plan {
  inputs: Named[];
  constants: Constant[];
  operations: Operation[];
  /** By the name that the caller knows each under. */
  outputs: Record<string, Named>;
}

type Operand = Value | number;

/** A tensor inside a graph. Arithmetic broadcasts as numpy's does. */
export class Value {
  readonly graph: Graph;
  readonly name: string;
  readonly type: ElementType;

  constructor(graph: Graph, name: string, type: ElementType) {
    this.graph = graph;
    this.name = name;
    this.type = type;
  }

  add(other: Operand): Value {
    return this.apply('Add', [other]);
  }

  sub(other: Operand): Value {
    return this.apply('Sub', [other]);
  }

  mul(other: Operand): Value {
    return this.apply('Mul', [other]);
  }

  div(other: Operand): Value {
    return this.apply('Div', [other]);
  }

  atLeast(floor: number): Value {
    return this.apply('Max', [floor]);
  }

  /** An element-wise function; `Softmax` works along the last axis. */
  map(operator: 'Relu' | 'Sign' | 'Sqrt' | 'Exp' | 'Tanh' | 'Softmax'): Value {
    return this.apply(operator, []);
  }

  /** this × other, plus `bias` on every row. */
  times(other: Value, bias?: Value): Value {
    return this.apply('Gemm', bias ? [other, bias] : [other]);
  }

  /** thisᵀ × other. */
  transposedTimes(other: Value): Value {
    return this.apply('Gemm', [other], { transA: 1 });
  }

  /** this × otherᵀ, plus `bias` on every row. */
  timesTransposed(other: Value, bias?: Value): Value {
    return this.apply('Gemm', bias ? [other, bias] : [other], { transB: 1 });
  }

  /** Keeps the summed axis, with length 1. */
  sum(axis: number): Value {
    return this.apply('ReduceSum', [this.graph.integers([axis])]);
  }

  /** The position of the largest value along `axis`; the first of equal ones. */
  argmax(axis: number): Value {
    return this.graph.operation('ArgMax', [this], { axis, keepdims: 0 }, ['int64'])[0];
  }

  /** The `count` largest values of each row, the largest first. */
  largest(count: number): Value {
    const inputs = [this, this.graph.integers([count])];
    return this.graph.operation('TopK', inputs, {}, [this.type, 'int64'])[0];
  }

  /** The row that each element of `rows` names, in that element's place. */
  lookUp(rows: Value): Value {
    return this.apply('Gather', [rows]);
  }

  /** Adds each row of `values` to the row named in the column `rows`. Repeats add up. */
  addToRows(rows: Value, values: Value): Value {
    return this.apply('ScatterND', [rows, values], { reduction: 'add' });
  }

  /** From each row, the cells that the same row of `columns` names. */
  cells(columns: Value): Value {
    return this.apply('GatherElements', [columns], { axis: 1 });
  }

  /** With those cells replaced by `values`. */
  withCells(columns: Value, values: Value): Value {
    return this.apply('ScatterElements', [columns, values], { axis: 1 });
  }

  /** One length may be -1, for whatever remains. */
  reshape(shape: number[]): Value {
    return this.apply('Reshape', [this.graph.integers(shape)]);
  }

  split(lengths: number[], axis = 0): Value[] {
    const types = lengths.map(() => this.type);
    return this.graph.operation('Split', [this, this.graph.integers(lengths)], { axis }, types);
  }

  /** Joins along the first axis. */
  concat(others: Value[]): Value {
    return this.apply('Concat', others, { axis: 0 });
  }

  /** Any operator with one output of this value's type. */
  apply(operator: string, operands: Operand[], attributes: Attributes = {}): Value {
    const inputs = operands.map((operand) =>
      typeof operand === 'number' ? this.graph.constant(this.type, [], [operand]) : operand,
    );
    return this.graph.operation(operator, [this, ...inputs], attributes, [this.type])[0];
  }
}

/** A description of tensor arithmetic that belongs to no device. */
export class Graph {
  readonly inputs: Value[] = [];
  readonly constants: Constant[] = [];
  readonly operations: Operation[] = [];
  private readonly prefix: string;
  private named = 0;

  /** A `prefix` keeps the names of its values apart from another graph's. */
  constructor(prefix = '') {
    this.prefix = prefix;
  }

  input(name: string, type: ElementType = 'float32'): Value {
    const value = new Value(this, name, type);
    this.inputs.push(value);
    return value;
  }

  constant(type: ElementType, shape: number[], values: Constant['values']): Value {
    const value = this.unnamed(type);
    this.constants.push({ name: value.name, type, shape, values });
    return value;
  }

  integers(values: number[]): Value {
    return this.constant('int64', [values.length], values);
  }

  /** Stands for an optional input that is left out. */
  absent(): Value {
    return new Value(this, '', 'float32');
  }

  operation(
    operator: string,
    inputs: Value[],
    attributes: Attributes,
    outputTypes: ElementType[],
  ): Value[] {
    const outputs = outputTypes.map((type) => this.unnamed(type));
    const names = (values: Value[]): string[] => values.map(({ name }) => name);
    this.operations.push({ operator, inputs: names(inputs), outputs: names(outputs), attributes });
    return outputs;
  }

  plan(outputs: Record<string, Value>): Plan {
    const plain = ({ name, type }: Value): Named => ({ name, type });
    const wanted = Object.entries(outputs).map(([name, value]) => [name, plain(value)] as const);
    const { inputs, constants, operations } = this;
    return {
      inputs: inputs.map(plain),
      constants,
      operations,
      outputs: Object.fromEntries(wanted),
    };
  }

  private unnamed(type: ElementType): Value {
    return new Value(this, `${this.prefix}_${this.named++}`, type);
  }
}
