;; A window is 8 lines of 32 bytes, which lie 384 bytes apart; a template is those 256 bytes in one
;; piece. An entry of the list is a window's address, and one over its length.
(module
  (import "host" "memory" (memory 0 65536))

  (func (export "measure") (param $entry i32) (param $listEnd i32) (param $mask i32)
    (local $at i32) (local $done i32) (local $slopes v128) (local $sum v128)
    (loop $windows
      (local.set $at (i32.load (local.get $entry)))
      (local.set $done (i32.const 0))
      (local.set $sum (v128.const i32x4 0 0 0 0))
      (loop $halfLines
        (local.set $slopes (v128.load (local.get $at)))
        (local.set $sum (i32x4.add (local.get $sum) (i32x4.dot_i16x8_s (local.get $slopes)
          (v128.and (local.get $slopes)
            (v128.load (i32.add (local.get $mask) (local.get $done)))))))
        (local.set $at (i32.add (local.get $at)
          (select (i32.const 368) (i32.const 16) (i32.and (local.get $done) (i32.const 16)))))
        (local.set $done (i32.add (local.get $done) (i32.const 16)))
        (br_if $halfLines (i32.lt_u (local.get $done) (i32.const 256))))
      (f32.store offset=4 (local.get $entry)
        (f32.div (f32.const 1.0) (f32.sqrt (f32.add (f32.const 1.0)
        (f32.convert_i32_s (i32.add
          (i32.add (i32x4.extract_lane 0 (local.get $sum)) (i32x4.extract_lane 1 (local.get $sum)))
          (i32.add (i32x4.extract_lane 2 (local.get $sum))
            (i32x4.extract_lane 3 (local.get $sum)))))))))
      (local.set $entry (i32.add (local.get $entry) (i32.const 8)))
      (br_if $windows (i32.lt_u (local.get $entry) (local.get $listEnd)))))

  ;; For each template $t, writes the entry of its best window $w, and their correlation.
  (func (export "match")
    (param $list i32) (param $listEnd i32) (param $t i32) (param $end i32) (param $result i32)
    (local $entry i32) (local $w i32) (local $sum v128) (local $best v128) (local $bestEntry v128)
    (loop $templates
      (local.set $entry (local.get $list))
      (local.set $best (v128.const i32x4 0 0 0 0))
      (local.set $bestEntry (i32x4.splat (local.get $entry)))
      (loop $windows
        (local.set $w (i32.load (local.get $entry)))
        ;; Each half line's product is added to the sum on the stack.
        (v128.const i32x4 0 0 0 0)
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=0 (local.get $w)) (v128.load offset=0 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=16 (local.get $w)) (v128.load offset=16 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=384 (local.get $w)) (v128.load offset=32 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=400 (local.get $w)) (v128.load offset=48 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=768 (local.get $w)) (v128.load offset=64 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=784 (local.get $w)) (v128.load offset=80 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1152 (local.get $w)) (v128.load offset=96 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1168 (local.get $w)) (v128.load offset=112 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1536 (local.get $w)) (v128.load offset=128 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1552 (local.get $w)) (v128.load offset=144 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1920 (local.get $w)) (v128.load offset=160 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=1936 (local.get $w)) (v128.load offset=176 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=2304 (local.get $w)) (v128.load offset=192 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=2320 (local.get $w)) (v128.load offset=208 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=2688 (local.get $w)) (v128.load offset=224 (local.get $t))))
        (i32x4.add (i32x4.dot_i16x8_s
          (v128.load offset=2704 (local.get $w)) (v128.load offset=240 (local.get $t))))
        local.set $sum
        (local.set $sum (i32x4.add (local.get $sum)
          (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sum) (local.get $sum))))
        (local.set $sum (f32x4.convert_i32x4_s (i32x4.add (local.get $sum)
          (i8x16.shuffle 4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11 (local.get $sum) (local.get $sum)))))
        (local.set $sum
          (f32x4.mul (local.get $sum) (v128.load32_splat offset=4 (local.get $entry))))
        (local.set $bestEntry
          (v128.bitselect (i32x4.splat (local.get $entry)) (local.get $bestEntry)
          (f32x4.gt (local.get $sum) (local.get $best))))
        (local.set $best (f32x4.pmax (local.get $best) (local.get $sum)))
        (local.set $entry (i32.add (local.get $entry) (i32.const 8)))
        (br_if $windows (i32.lt_u (local.get $entry) (local.get $listEnd))))
      (v128.store32_lane 0 (local.get $result) (local.get $bestEntry))
      (v128.store32_lane offset=4 0 (local.get $result) (local.get $best))
      (local.set $result (i32.add (local.get $result) (i32.const 8)))
      (local.set $t (i32.add (local.get $t) (i32.const 256)))
      (br_if $templates (i32.lt_u (local.get $t) (local.get $end))))))
