;; Moves each row by its edges, and then by the 16 points that push it, taking four at a time.
;; layout-forces.ts lays out the memory.
(module
  (import "host" "memory" (memory 0 65536 shared))

  (func (export "move")
    (param $row i32) (param $lastRow i32) (param $starts i32) (param $from i32) (param $into i32)
    (param $state i32) (param $rate f32)
    (local $edge i32) (local $lastEdge i32) (local $other i32) (local $lastOther i32)
    (local $x v128) (local $y v128) (local $dx v128) (local $dy v128) (local $low v128)
    (local $high v128) (local $force v128) (local $sumX v128) (local $sumY v128)
    (local $stiffness v128) (local $weight v128) (local $squared v128) (local $one v128)
    (local.set $one (f32x4.splat (f32.const 1.0)))
    (loop $rows
      (local.set $x
        (v128.load32_splat (i32.add (local.get $from) (i32.shl (local.get $row) (i32.const 3)))))
      (local.set $y (v128.load32_splat offset=4
        (i32.add (local.get $from) (i32.shl (local.get $row) (i32.const 3)))))
      (local.set $edge
        (i32.load (i32.add (local.get $starts) (i32.shl (local.get $row) (i32.const 2)))))
      (local.set $lastEdge (i32.load offset=4
        (i32.add (local.get $starts) (i32.shl (local.get $row) (i32.const 2)))))
      (local.set $sumX (local.tee $sumY (v128.const f32x4 0 0 0 0)))
      (local.set $stiffness (local.tee $weight (v128.const f32x4 0 0 0 0)))
      (loop $pulls
        (local.set $low (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (v128.load64_splat (i32.add (local.get $from) (i32.load offset=0 (local.get $edge))))
          (v128.load64_splat (i32.add (local.get $from) (i32.load offset=4 (local.get $edge))))))
        (local.set $high (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (v128.load64_splat (i32.add (local.get $from) (i32.load offset=8 (local.get $edge))))
          (v128.load64_splat (i32.add (local.get $from) (i32.load offset=12 (local.get $edge))))))
        (local.set $dx (f32x4.sub (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27
          (local.get $low) (local.get $high)) (local.get $x)))
        (local.set $dy (f32x4.sub (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31
          (local.get $low) (local.get $high)) (local.get $y)))
        (local.set $squared (f32x4.add
          (f32x4.mul (local.get $dx) (local.get $dx)) (f32x4.mul (local.get $dy) (local.get $dy))))
        (local.set $force (f32x4.div (v128.load offset=16 (local.get $edge))
          (f32x4.add (local.get $one) (local.get $squared))))
        (local.set $sumX
          (f32x4.add (local.get $sumX) (f32x4.mul (local.get $force) (local.get $dx))))
        (local.set $sumY
          (f32x4.add (local.get $sumY) (f32x4.mul (local.get $force) (local.get $dy))))
        (local.set $stiffness (f32x4.add (local.get $stiffness) (local.get $force)))
        (local.set $weight (f32x4.add (local.get $weight) (v128.load offset=16 (local.get $edge))))
        (local.set $edge (i32.add (local.get $edge) (i32.const 32)))
        (br_if $pulls (i32.lt_u (local.get $edge) (local.get $lastEdge))))
      ;; Each sum's four lanes are added up, into every lane.
      (local.set $sumX (f32x4.add (local.get $sumX)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sumX) (local.get $sumX))))
      (local.set $sumX (f32x4.add (local.get $sumX)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $sumX) (local.get $sumX))))
      (local.set $sumY (f32x4.add (local.get $sumY)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sumY) (local.get $sumY))))
      (local.set $sumY (f32x4.add (local.get $sumY)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $sumY) (local.get $sumY))))
      (local.set $stiffness (f32x4.add (local.get $stiffness)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $stiffness)
          (local.get $stiffness))))
      (local.set $stiffness (f32x4.add (local.get $stiffness)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $stiffness)
          (local.get $stiffness))))
      (local.set $weight (f32x4.add (local.get $weight)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $weight)
          (local.get $weight))))
      (local.set $weight (f32x4.add (local.get $weight)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $weight)
          (local.get $weight))))
      ;; An implicit step of 4 × rate, which never carries the row past its neighbours.
      (local.set $stiffness (f32x4.add (local.get $stiffness)
        (f32x4.splat (f32.div (f32.const 0.25) (local.get $rate)))))
      (local.set $x (f32x4.add (local.get $x) (f32x4.div (local.get $sumX) (local.get $stiffness))))
      (local.set $y (f32x4.add (local.get $y) (f32x4.div (local.get $sumY) (local.get $stiffness))))

      ;; A hash of the row picks one of the crowd's 1,024 groups of four, to start from.
      (local.set $other
        (i32.mul (i32.xor (local.get $state) (local.get $row)) (i32.const -1640531535)))
      (local.set $other (i32.mul (i32.const 2146121005)
        (i32.xor (local.get $other) (i32.shr_u (local.get $other) (i32.const 15)))))
      (local.set $other (i32.shl (i32.shr_u (local.get $other) (i32.const 22)) (i32.const 5)))
      (local.set $lastOther (i32.add (local.get $other) (i32.const 128)))
      (local.set $sumX (local.tee $sumY (v128.const f32x4 0 0 0 0)))
      (loop $pushes
        (local.set $dx (f32x4.sub (local.get $x) (v128.load (local.get $other))))
        (local.set $dy (f32x4.sub (local.get $y) (v128.load offset=16 (local.get $other))))
        (local.set $squared (f32x4.add
          (f32x4.mul (local.get $dx) (local.get $dx)) (f32x4.mul (local.get $dy) (local.get $dy))))
        ;; 0.06 bounds the push between close rows at about 4, where UMAP clips it, with no branch.
        (local.set $force (f32x4.div (local.get $one) (f32x4.mul
          (f32x4.add (local.get $squared) (f32x4.splat (f32.const 0.06)))
          (f32x4.add (local.get $squared) (local.get $one)))))
        (local.set $sumX
          (f32x4.add (local.get $sumX) (f32x4.mul (local.get $force) (local.get $dx))))
        (local.set $sumY
          (f32x4.add (local.get $sumY) (f32x4.mul (local.get $force) (local.get $dy))))
        (local.set $other (i32.add (local.get $other) (i32.const 32)))
        (br_if $pushes (i32.lt_u (local.get $other) (local.get $lastOther))))
      (local.set $sumX (f32x4.add (local.get $sumX)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sumX) (local.get $sumX))))
      (local.set $sumX (f32x4.add (local.get $sumX)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $sumX) (local.get $sumX))))
      (local.set $sumY (f32x4.add (local.get $sumY)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sumY) (local.get $sumY))))
      (local.set $sumY (f32x4.add (local.get $sumY)
        (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $sumY) (local.get $sumY))))
      ;; UMAP has five pushes for each pull, with a factor of 2 in the force: 5 × 2 / 16 for ours.
      (local.set $force (f32x4.mul (local.get $weight)
        (f32x4.splat (f32.mul (local.get $rate) (f32.const 0.625)))))
      (local.set $x (f32x4.add (local.get $x) (f32x4.mul (local.get $force) (local.get $sumX))))
      (local.set $y (f32x4.add (local.get $y) (f32x4.mul (local.get $force) (local.get $sumY))))
      (v128.store64_lane 0 (i32.add (local.get $into) (i32.shl (local.get $row) (i32.const 3)))
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $x) (local.get $y)))
      (local.set $row (i32.add (local.get $row) (i32.const 1)))
      (br_if $rows (i32.lt_u (local.get $row) (local.get $lastRow))))))
