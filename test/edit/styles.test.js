import { expect, test } from 'vitest'
import { splice } from '../../src/edit/splice.ts'
import { findStyleSpecifiers, renameInStyle } from '../../src/edit/styles.ts'

/** Also proves each span, by reading the name back from it. */
const found = (code, file) =>
  findStyleSpecifiers(code, file).map(
    ({ kind, start, end, isPrefix, isOptional }) =>
      `${kind} ${code.slice(start, end)}${isPrefix ? '…' : ''}${isOptional ? '?' : ''}`,
  )

test('finds each way in which CSS names a file', () => {
  const code = `\uFEFF@import 'a' layer(x); @IMPORT url( b ) supports(background: url(x)); @import url("c");
    /* 😀 */ p { background: URL(d), url( 'e' ), image-set("f" 1x type("image/png"), url(g) 2x); --h: url(//h/h) }
    .a { composes: b c from 'i'; composes: d from global } @value e, f from "j"; :import("k") { a: b }`
  expect(found(code, 'a.css').join()).toBe(
    'import a,import b,import c,url d,url e,url f,url g,url //h/h,composes i,composes j,composes k',
  )
})

test("finds Tailwind's directives", () => {
  const code = `@import 'a' source('b'); @source 'c/**/*.{x,y}'; @source not "d"; @source inline('underline');
    @reference 'e'; @plugin 'f' { name: 'x' } @config 'g'; @tailwind utilities source('h');`
  expect(found(code, 'a.css').join()).toBe(
    'import a,source b,source c/**/*.{x,y},source d,import e,script f,script g,source h',
  )
})

test('leaves text that only looks like a name', () => {
  const code = `/* @import 'a'; */ @namespace svg url(b); @charset "c"; @supports (mask: url(d)) {}
    a[href='e']::after { content: "url(f) @import 'g'"; src: local('h') format('i'); mask: url() } @value j: 'k';`
  expect(found(code, 'a.css')).toEqual([])
})

test('reads SCSS', () => {
  const code = `// it's /* not @import 'x';
    @use 'a' as b with ($c: 'x', $d: url(b)); @forward "c" show d; @import 'd', 'e'; // url(x
    p { @include meta.load-css('f', $with: ('x': 1)); a: url($x) url("g/#{$x}.png") url('h/' + $x) url(i/#{$x}) url("#{$x}/y") }`
  expect(found(code, 'a.scss').join()).toBe(
    'import a,url b,import c,import d,import e,import f,url g/…,url h/…,url i/…',
  )
})

test.each(['\n', '\r\n'])('reads indented Sass with the line end %j', lineEnd => {
  const code = `/* open\n\n  @import 'x'\n@use 'a'\n@import b, @/c // x\n// x\n  @use 'x'\np\n  content: 'x'\n  a: url(d)\n@forward 'e'`
  expect(found(code.replaceAll('\n', lineEnd), 'a.sass').join()).toBe('import a,import b,import @/c,url d,import e')
})

test('reads Less', () => {
  const code = `@import (reference, optional) 'a'; @import (css) url(b); @plugin "c"; @source: 'x'; @config : 'x';
    // @import 'x';
    @import "d/@{x}"; p { a: url(@x) url(@/e) data-uri('f') }`
  expect(found(code, 'a.less').join()).toBe('import a?,import b,script c,import d/…,url @/e,url f')
})

test('reads the style blocks of components, each in its language', () => {
  const code = `<template><style>@import 'x';</style></template><script>'<style>@import "x";</style>'</script>
    <style>@import 'a';</style><style lang="scss">// @use 'x';\n@use 'b';</style><style lang="stylus">@import 'x'</style>`
  expect(found(code, 'a.vue')).toEqual(['import a', 'import b'])
  expect(findStyleSpecifiers(code, 'a.vue').map(({ requestType }) => requestType)).toEqual(['css', 'sass'])
  const page = `---\nconst a = '<style>@import "x";</style>'\n---\n<style is:inline>@import 'x';</style><p><style>@import 'a';</style></p>`
  expect(found(page, 'a.astro')).toEqual(['import a'])
})

test.each(["url('a')", 'url("a")', 'url(a)', 'url( a )'])('a new name stays text in %s', value => {
  const code = `p { background: ${value} }`
  const name = './it\'s "a" (b) \\ #{c} $&\nd'
  const edited = splice(code, [renameInStyle(code, findStyleSpecifiers(code, 'a.scss')[0], name)]).toString()
  expect(findStyleSpecifiers(edited, 'a.scss')).toMatchObject([{ text: name, kind: 'url', isPrefix: false }])
})

test('gets past megabytes of inline data, and text that never closes', () => {
  const data = 'A'.repeat(1_000_000)
  const code = `p { a: url(data:,${data}) url("data:,${data}") } @import 'a'; p { b: url(b c); content: 'open\n } /* open`
  const names = findStyleSpecifiers(code, 'a.scss').map(({ text }) => text.slice(0, 5))
  expect(names).toEqual(['data:', 'data:', 'a'])
})
