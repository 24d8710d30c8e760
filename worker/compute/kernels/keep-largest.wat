;; Merges lines of values into lists. A list is $listBytes of falling values, then as many of ids.
(module
  (import "host" "memory" (memory 0 65536))

  (func (export "merge")
    (param $line i32) (param $linesEnd i32) (param $lineBytes i32) (param $offered i32)
    (param $list i32) (param $listBytes i32) (param $last i32)
    (local $done i32) (local $at i32) (local $hits i32) (local $hit i32) (local $cell i32)
    (local $listEnd i32) (local $worst v128) (local $value v128) (local $id v128)
    (local $values v128) (local $ids v128) (local $beaten v128)
    (local $valuesBefore v128) (local $idsBefore v128) (local $beatenBefore v128)
    (loop $lines
      (local.set $done (i32.const 0))
      (local.set $listEnd (i32.add (local.get $list) (local.get $listBytes)))
      (loop $sixteens
        (local.set $at (i32.add (local.get $line) (local.get $done)))
        (local.set $worst (v128.load32_splat (i32.add (local.get $list) (local.get $last))))
        (local.set $hits (i8x16.bitmask (i8x16.narrow_i16x8_s
          (i16x8.narrow_i32x4_s
            (f32x4.gt (v128.load (local.get $at)) (local.get $worst))
            (f32x4.gt (v128.load offset=16 (local.get $at)) (local.get $worst)))
          (i16x8.narrow_i32x4_s
            (f32x4.gt (v128.load offset=32 (local.get $at)) (local.get $worst))
            (f32x4.gt (v128.load offset=48 (local.get $at)) (local.get $worst))))))
        (block $merged
          (loop $each
            (br_if $merged (i32.eqz (local.get $hits)))
            (local.set $hit
              (i32.add (local.get $done) (i32.shl (i32.ctz (local.get $hits)) (i32.const 2))))
            (br_if $merged (i32.ge_u (local.get $hit) (local.get $lineBytes)))
            (local.set $hits (i32.and (local.get $hits) (i32.sub (local.get $hits) (i32.const 1))))
            (local.set $value (v128.load32_splat (i32.add (local.get $line) (local.get $hit))))
            (local.set $id (v128.load32_splat (i32.add (local.get $offered) (local.get $hit))))
            ;; With no branch: the first beaten entry becomes the new one, and later ones move down.
            (local.set $cell (local.get $list))
            (local.set $beatenBefore (v128.const i32x4 0 0 0 0))
            (local.set $valuesBefore (local.get $value))
            (loop $fours
              (local.set $values (v128.load (local.get $cell)))
              (local.set $ids (v128.load (i32.add (local.get $cell) (local.get $listBytes))))
              (local.set $beaten (f32x4.gt (local.get $value) (local.get $values)))
              (v128.store (local.get $cell)
                (f32x4.pmax (local.get $values) (f32x4.pmin (local.get $value)
                (i8x16.shuffle 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27
                  (local.get $valuesBefore) (local.get $values)))))
              (v128.store (i32.add (local.get $cell) (local.get $listBytes)) (v128.bitselect
                (v128.bitselect
                  (i8x16.shuffle 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27
                    (local.get $idsBefore) (local.get $ids))
                  (local.get $id)
                  (i8x16.shuffle 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27
                    (local.get $beatenBefore) (local.get $beaten)))
                (local.get $ids) (local.get $beaten)))
              (local.set $valuesBefore (local.get $values))
              (local.set $idsBefore (local.get $ids))
              (local.set $beatenBefore (local.get $beaten))
              (local.set $cell (i32.add (local.get $cell) (i32.const 16)))
              (br_if $fours (i32.lt_u (local.get $cell) (local.get $listEnd))))
            (br $each)))
        (local.set $done (i32.add (local.get $done) (i32.const 64)))
        (br_if $sixteens (i32.lt_u (local.get $done) (local.get $lineBytes))))
      (local.set $list (i32.add (local.get $listEnd) (local.get $listBytes)))
      (local.set $line (i32.add (local.get $line) (local.get $lineBytes)))
      (br_if $lines (i32.lt_u (local.get $line) (local.get $linesEnd))))))
