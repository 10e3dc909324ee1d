// Made by `deno task generate:helper`. Do not edit.

/** An expression for `mainFor` of helper/main.ts. */
// deno-fmt-ignore
export const MAIN_FOR: string =
  "(()=>{var g=globalThis;function d(n){if(!g.Bun)return;let{noFTL:e}=Object(g.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let t of n){let r=typeof t==\"function\",o=r?t.prototype:t&&Object.getPrototypeOf(t);for(r&&\n" +
  "e?.(t);o&&o!==Object.prototype;o=Object.getPrototypeOf(o)){let a=Object.values(Object.getOwnPropertyDescriptors(\n" +
  "o));for(let{value:s,get:c}of a)e?.(s??c)}}}var G=.05,x=1e3,k=6e4;function j(n,e,t){return Atomics.compareExchange(n,128+e,-1,t)===-1||\n" +
  "Atomics.compareExchange(n,128+e,-2,t)===-2}function F(n,e,t){let r=t*131072>>2,o=(t+1)*131072-\n" +
  "77056,a=n[48]>=8,s=t*131072+16384,c=performance.now();do{let m=Atomics.add(n,r+1,1);if(m>=\n" +
  "n[r+0])return;let i=r+16+m*16;n[i+10]=n[i+11]=s,n[i+9]=n[i+12]=n[i+13]=n[i+14]=0,e.run(i),\n" +
  "s=n[i+11]+n[i+13]*144+7&-8;let u=performance.now();(u-c>.25||n[48]!==0)&&P(n,i,u-c),c=u}while(s<=\n" +
  "o&&(a||n[48]<8))}function P(n,e,t){let r=(n[e+0]===3?3:1)+n[e+13]+(n[e+11]-n[e+10]>>11)+(n[e+\n" +
  "15]>>7),o=n[48];t>.25*r?n[48]=Math.min(o+1+(r>>2),64):o>0&&(n[48]=o>>1)}function R(n,e,t,r){for(let o=52;o>0;o--){e=e+1===54?2:e+1;let a=n[128+e];if((a===-2||a===\n" +
  "-1&&!r)&&j(n,e,t))return e}return 0}function N(n,e,t){let r=performance.now()+G;for(;performance.\n" +
  "now()<r;)if(Atomics.load(n,0)!==e)return!0;return Atomics.wait(n,0,e,t)!==\"timed-out\"}function L(n){\n" +
  "let e=0;for(let t=2;t<54;t++)n[128+t]>0&&(n[192+e++]=1)}function y(n,e,t,r){let{id:o}=e;d(\n" +
  "[y,N,L,R,F,P,...e.hotCode??[]]);let a=64+t;if(Atomics.compareExchange(n,a,0,o)!==0)return;\n" +
  "let s=performance.now();function c(){return Atomics.exchange(n,192+t,0)!==0&&(s=performance.\n" +
  "now()),t===0||performance.now()-s<x}for(let m=53;;){let i=t===0&&n[56]!==0?k:x,u=Atomics.load(\n" +
  "n,0),p=R(n,m,o,t>=16);if(p!==0)L(n),F(n,e,p),m=p,Atomics.store(n,128+p,-3),Atomics.add(n,32,\n" +
  "1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&r();else if(!c()||!N(n,u,i)){if(Atomics.\n" +
  "store(n,a,-1),Atomics.load(n,0)===u)return r();if(Atomics.compareExchange(n,a,-1,o)!==-1)return}}}function K(n){return({setup:e,index:t},r)=>y(new Int32Array(e.memory),n(e),t,r)}return K})()\n";

/** An expression for `bindKernel` of native/kernel.ts. */
// deno-fmt-ignore
export const NATIVE_KERNEL: string =
  "(()=>{function v(o,c,u){return u-c>32&&(c&7)===4&&performance.now()-o>.25*(c+2)}var X={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var J=256,j=2048,z=4096,Q=4;var U=4095,$=4120,F=2;var B=4,q=5,Z=20,w=40;var K=1e3;var ln=\"libc.so.6\";function nn({runtime:o,arch:c,memory:u}){let m=X[c],p=new Uint8Array(u),\n" +
  "e=globalThis,i=o!==\"bun\",b=i?\"u64\":\"ptr\",l=o===\"deno\"?\"parameters\":i?\"arguments\":\"args\",R=o===\n" +
  "\"deno\"?\"result\":i?\"return\":\"returns\",N=o===\"deno\"?e.Deno:e.process.getBuiltinModule(`${o}:\\\n" +
  "ffi`),D=[],L=E=>{let s=N.dlopen(ln,E);return D.push(s),o===\"node\"?s.functions:s.symbols},_={\n" +
  "lseek:{[l]:[\"i32\",\"i64\",\"i32\"],[R]:\"i64\"},onTwo:{[l]:[\"i32\",\"i32\",b,b,\"i32\"],[R]:\"i32\",name:\"\\\n" +
  "syscall\"},onFirst:{[l]:[\"i32\",b,\"i32\"],[R]:\"i32\",name:\"syscall\"}},C=L({syscall:{[l]:[\"i32\",\n" +
  "\"i32\",b,\"i32\",\"i32\",b],[R]:\"i32\"},__errno_location:{[l]:[],[R]:i?\"pointer\":\"ptr\"},...o===\"\\\n" +
  "deno\"&&_}),n=o===\"deno\"?C:{};function t(E){let{name:s=E,...T}=_[E];return n[E]??=L({[s]:T})[s]}\n" +
  "let r=C.syscall,S;try{let E={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"},s={arguments:[\"i3\\\n" +
  "2\"],return:\"i32\"};if(o===\"node\"){let{openat:T,getdents64:A,close:I}=L({openat:E,getdents64:E,\n" +
  "close:s});S={[m.openat]:T,[m.getdents64]:A,[m.close]:I}}}catch{}let O=C.__errno_location(),\n" +
  "a=new Int32Array(o===\"deno\"?N.UnsafePointerView.getArrayBuffer(O,4):i?N.toArrayBuffer(O,4,\n" +
  "!1):N.toArrayBuffer(O,0,4)),f=Number(o===\"deno\"?N.UnsafePointer.value(N.UnsafePointer.of(p)):\n" +
  "i?N.getRawPointer(p):N.ptr(p)),d=i?0n:0,y=E=>i?BigInt(f+E):f+E;function Tn(E,s,T,A,I,g){let x=i?\n" +
  "BigInt(f+T):f+T,M=S?.[E];for(let G=1;;G++){let k=M?M(s,x,A):r(E,s,x,A,I,g?y(g):d),V=a[0];if(k>=\n" +
  "0)return k;if(V!==B||G===K)return-V}}return{abi:m,libraries:D,call:Tn,plain(E,s){let T=S?.[E],\n" +
  "A=T?T(s):r(E,s,d,0,0,d),I=a[0];return A>=0?A:-I},seek(E,s,T){let A=t(\"lseek\")(E,s,T),I=a[0];\n" +
  "return BigInt(A)===-1n?BigInt(-I):BigInt(A)},callOnTwo(E,s,T,A,I){for(let g=1;;g++){let x=t(\n" +
  "\"onTwo\")(E,s,y(T),y(A),I),M=a[0];if(x>=0)return x;if(M!==B||g===K)return-M}},getcwd(E,s){let T=t(\n" +
  "\"onFirst\")(m.getcwd,y(E),s);return T>=0?T:-a[0]}}}var Rn=24,mn=46,dn=5462,In=17;function Nn(o,c,u){let m=c[u+11],p=0,e=0;for(let i=c[u+10];i<\n" +
  "m;){let b=c[i+16>>2]&65535,l=o[i+19];if(b<Rn||(b&7)!==0||i+b>m||l===0)return!1;let R=l!==mn?\n" +
  "1:o[i+19+(o[i+19+1]===mn?2:1)],N=o[i+18];R===0?o[i+18]=15:((N>15||(dn&1<<N)===0)&&(N=o[i+18]=\n" +
  "0),e|=1<<N,p++),i+=b}return c[u+12]=p,c[u+14]=e,!0}function Dn(o){let c=nn(o),{abi:u,call:m}=c,\n" +
  "p=new Uint8Array(o.memory),e=new Int32Array(o.memory);function i(n,t){p[t]=0;let r=m(u.statx,\n" +
  "n,t,z,U,t+8);return r===-F||r===0&&e[(t+8>>2)+4]===0}function b(n,t){let r=e[n+11],S=e[n+12],\n" +
  "O=j|J,a=performance.now(),f=0;for(let d=e[n+10];d<r;d+=e[d+16>>2]&65535)if(p[d+18]!==15){if(f===\n" +
  "192||v(a,f,S)||m(u.statx,t,d+19,O,U,r+f*144)<0)break;f++}e[n+13]=f}function l(n,t){let r=e[n+\n" +
  "10],S=r+e[n+5],O=r,a;do a=m(u.getdents64,t,O,S-O,0,0),a>0&&(O+=a);while(a>0&&S-O>=$);return a===\n" +
  "-F&&i(t,O)&&(a=0),e[n+11]=O,Nn(p,e,n)?(a===0&&(e[n+14]|=65536),(e[n+4]&2)!==0&&b(n,t),a):(e[n+\n" +
  "11]=r,-q)}function R(n){let t=e[n+10];e.set([e[n+3],0,0,0,Q,0],t>>2);let r=c.callOnTwo(u.openat2,\n" +
  "e[n+1],e[n+2],t,24);return r===-w?-Z:r}function N(n){let t=e[n+4],r=(t&16)!==0?1024:0;return(e[n+\n" +
  "14]&(65536|In|r))!==65536?!1:(t&2)!==0?e[n+13]===e[n+12]:(t&4)===0}function D(n){let t=(e[n+\n" +
  "4]&32)===0?m(u.openat,e[n+1],e[n+2],e[n+3],0,0):R(n);if(t<0)return t;if(e[n+8]=t,e[n+0]===\n" +
  "1)return 0;let r=l(n,t);return r===0&&N(n)&&(e[n+8]=-1,c.plain(u.close,t)),r}function L(n){\n" +
  "let t=e[n+0],r=e[n+1],S=e[n+2],O=e[n+10];if(t===4)return e[n+13]=1,m(u.statx,r,S,e[n+3],U,\n" +
  "O);if(t===2){if((e[n+4]&1)===0)return l(n,r);let f=c.seek(r,new BigInt64Array(o.memory,n+6<<\n" +
  "2,1)[0],0);return f<0n?Number(f):l(n,r)}let a=t===5?m(u.read,r,O,e[n+5],0,0):c.callOnTwo(u.\n" +
  "readlinkat,r,S,O,e[n+5]);return e[n+11]=O+Math.max(a,0),a}function _(n){let t=e[n+0],r=t===\n" +
  "3||t===1?D(n):L(n);r<0&&(e[n+9]=-r)}let C=[_,D,l,N,Nn,m,c.plain];return{libc:c,run:_,hotCode:C,\n" +
  "id:c.plain(u.gettid,0)}}return Dn})()\n";

/** An expression for `bindFsKernel` of node/kernel.ts. */
// deno-fmt-ignore
export const FS_KERNEL: string =
  "(()=>{var b=/[^\\x00-\\x7f]/;function y(c,u,f){return f-u>32&&(u&7)===4&&performance.now()-c>.25*(u+2)}var k=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function O(c){\n" +
  "return k.includes(c)}function h(c,{size:u,nlink:f}){return u!==0&&c!==1702057286&&!(c===2035054128&&\n" +
  "f===1)}function I(c,u,f){return h(u,f)&&f.size*(u===801189825?40:1)<=c}function L(c,u,f){return u!==void 0&&I(f,c,u)?\"whole\":O(c)?\"batches\":\"singly\"}var H=4,V=5,$=20,Z=49152/24|0;function q(c){return c.isFile()?8:c.isDirectory()?4:c.isSymbolicLink()?\n" +
  "10:c.isFIFO()?1:c.isSocket()?12:c.isBlockDevice()?6:c.isCharacterDevice()?2:0}var D={bigint:!0},\n" +
  "X={withFileTypes:!0,encoding:\"latin1\"};function j({memory:c}){let{getBuiltinModule:u}=globalThis.\n" +
  "process,f=u(\"node:fs\"),{Buffer:g}=u(\"node:buffer\"),m=g.from(c),r=new Int32Array(c),d=new BigInt64Array(\n" +
  "c),T=NaN,p=0;function x(n,e){let o=e%1000000000n;d[n>>1]=e/1000000000n-(o<0n?1n:0n),r[n+2]=\n" +
  "Number(o)+(o<0n?1e9:0)}function E(n,e){d[n>>1]=e;let o=r[n],t=r[n+1];r[n]=o>>8&4095|t&-4096,\n" +
  "r[n+1]=o&255|o>>>12&1048320|t<<20}function N(n,e){r[n]=e.birthtimeNs===0n?2047:4095,r[n+4]=\n" +
  "Number(e.nlink),r[n+5]=Number(e.uid),r[n+6]=Number(e.gid),r[n+7]=Number(e.mode),d[(n>>1)+4]=\n" +
  "e.ino,d[(n>>1)+5]=e.size,d[(n>>1)+6]=e.blocks,x(n+16,e.atimeNs),x(n+20,e.birthtimeNs),x(n+\n" +
  "24,e.ctimeNs),x(n+28,e.mtimeNs),E(n+32,e.rdev),E(n+34,e.dev)}function C(n,e,o){let t=performance.\n" +
  "now(),i=0;try{for(;i<o.length&&i<192;i++){let{name:s}=o[i];if(y(t,i,o.length)||b.test(s))break;\n" +
  "N(r[n+11]+i*144>>2,f.lstatSync(e+s,D))}}catch{}r[n+13]=i}function U(n,e){let o=f.opendirSync(\n" +
  "n,{encoding:\"latin1\",bufferSize:e}),t=[];try{for(let i;t.length<=Z&&(i=o.readSync());)t.push(\n" +
  "i);return t}catch{return}finally{o.closeSync()}}function v(n,e){let o=r[n+10]+49152,t=r[n+\n" +
  "10],i=65536;for(let s of e){let{name:a}=s,l=a.length+27&-8,A=q(s);if(t+l>o||s.constructor!==\n" +
  "f.Dirent&&b.test(a))return!1;r[t+16>>2]=l|A<<16;for(let S=0;S<a.length;S++)m[t+19+S]=a.charCodeAt(\n" +
  "S);m[t+19+a.length]=0,i|=1<<A,t+=l}return r[n+11]=t,r[n+12]=e.length,r[n+14]=i,!0}function P(n,e,o){\n" +
  "let t,i;try{if((o&64)===0){if(i=o&8?f.statSync(e):f.lstatSync(e),!i.isDirectory()){r[n+9]=\n" +
  "$;return}i.dev!==T&&([p,T]=[f.statfsSync(e).type,i.dev])}let s=i?L(p,i,2*49152):\"whole\";s===\n" +
  "\"whole\"?t=f.readdirSync(e,X):h(p,i)||(t=U(e,s===\"batches\"?256:1))}catch(s){let{errno:a=0,syscall:l}=s;\n" +
  "(l===\"scandir\"||l===\"opendir\"||i===void 0&&(o&64)===0)&&a!==-H&&(r[n+9]=-a)}t===void 0||!v(\n" +
  "n,t)||o&2&&typeof e==\"string\"&&C(n,`${e}/`,t)}function M(n,e,o){try{let t=(o&8?f.statSync:\n" +
  "f.lstatSync)(e,D);N(r[n+11]>>2,t),r[n+13]=1}catch(t){r[n+9]=-(t.errno??-V)}}function B(n){\n" +
  "let e=r[n+2],o=m.indexOf(0,e),t=m.toString(\"utf8\",e,o),i=t.includes(\"\\uFFFD\")?g.from(m.subarray(\n" +
  "e,o)):t;(r[n+0]===3?P:M)(n,i,r[n+4])}return{run:B,id:Number(f.readlinkSync(\"/proc/thread-s\\\n" +
  "elf\").split(\"/\").pop())}}return j})()\n";

/** An expression for `serveCounts` of deno/counter.ts. */
// deno-fmt-ignore
export const COUNTER: string =
  "(()=>{function i(t){for(;;){let e=Atomics.load(t,0);if(e===1)return!0;if(Atomics.wait(t,0,e,1e3)===\n" +
  "\"timed-out\"&&Atomics.compareExchange(t,0,e,6)===e)return!1}}async function E(t,e){let{Deno:r}=globalThis,\n" +
  "o=new TextDecoder().decode(e.slice(0,t[1])),n;try{if(r.permissions.querySync({name:\"read\",\n" +
  "path:o}).state!==\"granted\")return 5;for(n=r.readDir(o)[Symbol.asyncIterator](),t[1]=0;!(await n.\n" +
  "next()).done;)t[1]++;return 3}catch(a){try{await n?.return?.()}catch{}let s=new TextEncoder().\n" +
  "encode(a.message).subarray(0,200);return e.set(s),t[1]=s.length,4}}async function c(t){let e=new Int32Array(\n" +
  "t);for(;i(e);)Atomics.store(e,0,2),Atomics.store(e,0,await E(e,new Uint8Array(t,16))),Atomics.\n" +
  "notify(e,0)}return c})()\n";
