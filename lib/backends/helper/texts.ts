// Made by `deno task generate:helper`. Do not edit.

/** An expression for `mainFor` of helper/main.ts. */
// deno-fmt-ignore
export const MAIN_FOR: string =
  "(()=>{var g=globalThis;function d(n){if(!g.Bun)return;let{noFTL:e}=Object(g.process?.getBuiltinModule?.(\"bun:jsc\"));" +
  "for(let t of n){let r=typeof t==\"function\",o=r?t.prototype:t&&Object.getPrototypeOf(t);" +
  "for(r&&e?.(t);o&&o!==Object.prototype;o=Object.getPrototypeOf(o)){let a=Object.values(Object.getOwnPropertyDescriptors(o));" +
  "for(let{value:s,get:c}of a)e?.(s??c)}}}var G=.05,x=1e3,k=6e4;function j(n,e," +
  "t){return Atomics.compareExchange(n,128+e,-1,t)===-1||Atomics.compareExchange(n," +
  "128+e,-2,t)===-2}function F(n,e,t){let r=t*131072>>2,o=(t+1)*131072-77056,a=n[48]>=8," +
  "s=t*131072+16384,c=performance.now();do{let m=Atomics.add(n,r+1,1);if(m>=n[r+0])return;" +
  "let i=r+16+m*16;n[i+10]=n[i+11]=s,n[i+9]=n[i+12]=n[i+13]=n[i+14]=0,e.run(i)," +
  "s=n[i+11]+n[i+13]*144+7&-8;let u=performance.now();(u-c>.25||n[48]!==0)&&P(n," +
  "i,u-c),c=u}while(s<=o&&(a||n[48]<8))}function P(n,e,t){let r=(n[e+0]===3?3:1)+n[e+13]+(n[e+11]-n[e+10]>>11)+(n[e+15]>>7)," +
  "o=n[48];t>.25*r?n[48]=Math.min(o+1+(r>>2),64):o>0&&(n[48]=o>>1)}function R(n," +
  "e,t,r){for(let o=52;o>0;o--){e=e+1===54?2:e+1;let a=n[128+e];if((a===-2||a===-1&&!r)&&j(n," +
  "e,t))return e}return 0}function N(n,e,t){let r=performance.now()+G;for(;performance.now()<r;" +
  ")if(Atomics.load(n,0)!==e)return!0;return Atomics.wait(n,0,e,t)!==\"timed-out\"}function L(n){let e=0;" +
  "for(let t=2;t<54;t++)n[128+t]>0&&(n[192+e++]=1)}function y(n,e,t,r){let{id:o}=e;" +
  "d([y,N,L,R,F,P,...e.hotCode??[]]);let a=64+t;if(Atomics.compareExchange(n,a," +
  "0,o)!==0)return;let s=performance.now(),c=()=>(Atomics.exchange(n,192+t,0)!==0&&(s=performance.now())," +
  "t===0||performance.now()-s<x);for(let m=53;;){let i=t===0&&n[56]!==0?k:x,u=Atomics.load(n," +
  "0),p=R(n,m,o,t>=16);if(p!==0)L(n),F(n,e,p),m=p,Atomics.store(n,128+p,-3),Atomics.add(n," +
  "32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&r();else if(!c()||!N(n," +
  "u,i)){if(Atomics.store(n,a,-1),Atomics.load(n,0)===u)return r();if(Atomics.compareExchange(n," +
  "a,-1,o)!==-1)return}}}function K(n){return({setup:e,index:t},r)=>y(new Int32Array(e.memory)," +
  "n(e),t,r)}return K})()";

/** An expression for `bindKernel` of native/kernel.ts. */
// deno-fmt-ignore
export const NATIVE_KERNEL: string =
  "(()=>{function k(o,i,s){return s-i>32&&(i&7)===4&&performance.now()-o>.25*(i+2)}var W=1e3;" +
  "var tn=\"libc.so.6\";function H({runtime:o,abi:i,memory:s}){let N=new Uint8Array(s)," +
  "R=globalThis,e=o!==\"bun\",a=e?\"u64\":\"ptr\",T=o===\"deno\"?\"parameters\":e?\"arguments\":\"args\"," +
  "f=o===\"deno\"?\"result\":e?\"return\":\"returns\",b=o===\"deno\"?R.Deno:R.process.getBuiltinModule(`${o}:ffi`)," +
  "p=[],D=E=>{let c=b.dlopen(tn,E);return p.push(c),o===\"node\"?c.functions:c.symbols}," +
  "y={lseek:{[T]:[\"i32\",\"i64\",\"i32\"],[f]:\"i64\"},onTwo:{[T]:[\"i32\",\"i32\",a,a,\"i32\"]," +
  "[f]:\"i32\",name:\"syscall\"},onFirst:{[T]:[\"i32\",a,\"i32\"],[f]:\"i32\",name:\"syscall\"}}," +
  "L=D({syscall:{[T]:[\"i32\",\"i32\",a,\"i32\",\"i32\",a],[f]:\"i32\"},__errno_location:{[T]:[]," +
  "[f]:e?\"pointer\":\"ptr\"},...o===\"deno\"&&y}),U=o===\"deno\"?L:{},n=E=>{let{name:c=E," +
  "...l}=y[E];return U[E]??=D({[c]:l})[c]},t=L.syscall,r;try{let E={arguments:[\"i32\"," +
  "\"u64\",\"i32\"],return:\"i32\"},c={arguments:[\"i32\"],return:\"i32\"};if(o===\"node\"){let{openat:l," +
  "getdents64:A,close:I}=D({openat:E,getdents64:E,close:c});r={[i.openat]:l,[i.getdents64]:A," +
  "[i.close]:I}}}catch{}let S=L.__errno_location(),u=new Int32Array(o===\"deno\"?b.UnsafePointerView.getArrayBuffer(S," +
  "4):e?b.toArrayBuffer(S,4,!1):b.toArrayBuffer(S,0,4)),m=Number(o===\"deno\"?b.UnsafePointer.value(b.UnsafePointer.of(N)):e?b.getRawPointer(N):b.ptr(N))," +
  "O=e?0n:0,d=E=>e?BigInt(m+E):m+E;return{abi:i,libraries:p,call:(E,c,l,A,I,g)=>{let C=e?BigInt(m+l):m+l," +
  "_=r?.[E];for(let h=1;;h++){let K=_?_(c,C,A):t(E,c,C,A,I,g?d(g):O),G=u[0];if(K>=0)return K;" +
  "if(G!==4||h===W)return-G}},plain(E,c){let l=r?.[E],A=l?l(c):t(E,c,O,0,0,O),I=u[0];" +
  "return A>=0?A:-I},seek(E,c,l){let A=n(\"lseek\")(E,c,l),I=u[0];return BigInt(A)===-1n?BigInt(-I):BigInt(A)}," +
  "callOnTwo(E,c,l,A,I){for(let g=1;;g++){let C=n(\"onTwo\")(E,c,d(l),d(A),I),_=u[0];" +
  "if(C>=0)return C;if(_!==4||g===W)return-_}},getcwd(E,c){let l=n(\"onFirst\")(i.getcwd," +
  "d(E),c);return l>=0?l:-u[0]}}}var an=24,w=46,mn=5462,ln=17;function nn(o,i,s){let N=i[s+11]," +
  "R=0,e=0;for(let a=i[s+10];a<N;){let T=i[a+16>>2]&65535,f=o[a+19];if(T<an||(T&7)!==0||a+T>N||f===0)return!1;" +
  "let b=f!==w?1:o[a+19+(o[a+19+1]===w?2:1)],p=o[a+18];b===0?o[a+18]=15:((p>15||(mn&1<<p)===0)&&(p=o[a+18]=0)," +
  "e|=1<<p,R++),a+=T}return i[s+12]=R,i[s+14]=e,!0}function Nn(o){let i=H(o),{abi:s," +
  "call:N}=i,R=new Uint8Array(o.memory),e=new Int32Array(o.memory),a=(n,t)=>{R[t]=0;" +
  "let r=N(s.statx,n,t,4096,4095,t+8);return r===-2||r===0&&e[(t+8>>2)+4]===0}," +
  "T=(n,t)=>{let r=e[n+11],S=e[n+12],u=2304,m=performance.now(),O=0;for(let d=e[n+10];" +
  "d<r;d+=e[d+16>>2]&65535)if(R[d+18]!==15){if(O===192||k(m,O,S)||N(s.statx,t,d+19," +
  "u,4095,r+O*144)<0)break;O++}e[n+13]=O},f=(n,t)=>{let r=e[n+10],S=r+e[n+5],u=r," +
  "m;do m=N(s.getdents64,t,u,S-u,0,0),m>0&&(u+=m);while(m>0&&S-u>=4120);return m===-2&&a(t," +
  "u)&&(m=0),e[n+11]=u,nn(R,e,n)?(m===0&&(e[n+14]|=65536),(e[n+4]&2)!==0&&T(n,t)," +
  "m):(e[n+11]=r,-5)},b=n=>{let t=e[n+10];e.set([e[n+3],0,0,0,4,0],t>>2);let r=i.callOnTwo(s.openat2," +
  "e[n+1],e[n+2],t,24);return r===-40?-20:r},p=n=>{let t=e[n+4],r=(t&16)!==0?1024:0;" +
  "return(e[n+14]&(65536|ln|r))!==65536?!1:(t&2)!==0?e[n+13]===e[n+12]:(t&4)===0}," +
  "D=n=>{let t=(e[n+4]&32)===0?N(s.openat,e[n+1],e[n+2],e[n+3],0,0):b(n);if(t<0)return t;" +
  "if(e[n+8]=t,e[n+0]===1)return 0;let r=f(n,t);return r===0&&p(n)&&(e[n+8]=-1," +
  "i.plain(s.close,t)),r},y=n=>{let t=e[n+0],r=e[n+1],S=e[n+2],u=e[n+10];if(t===4)return e[n+13]=1," +
  "N(s.statx,r,S,e[n+3],4095,u);if(t===2){if((e[n+4]&1)===0)return f(n,r);let O=i.seek(r," +
  "new BigInt64Array(o.memory,n+6<<2,1)[0],0);return O<0n?Number(O):f(n,r)}let m=t===5?N(s.read," +
  "r,u,e[n+5],0,0):i.callOnTwo(s.readlinkat,r,S,u,e[n+5]);return e[n+11]=u+Math.max(m," +
  "0),m},L=n=>{let t=e[n+0],r=t===3||t===1?D(n):y(n);r<0&&(e[n+9]=-r)},U=[L,D,f," +
  "p,nn,N,i.plain];return{libc:i,run:L,hotCode:U,id:i.plain(s.gettid,0)}}return Nn})()";

/** An expression for `bindFsKernel` of node/kernel.ts. */
// deno-fmt-ignore
export const FS_KERNEL: string =
  "(()=>{var b=/[^\\x00-\\x7f]/;function N(c,u,f){return f-u>32&&(u&7)===4&&performance.now()-c>.25*(u+2)}var k=[61267," +
  "1481003842,2435016766,16914836,4076150800,801189825,2035054128];function O(c){return k.includes(c)}function h(c," +
  "{size:u,nlink:f}){return u!==0&&c!==1702057286&&!(c===2035054128&&f===1)}function I(c," +
  "u,f){return h(u,f)&&f.size*(u===801189825?40:1)<=c}function L(c,u,f){return u&&I(f," +
  "c,u)?\"whole\":O(c)?\"batches\":\"singly\"}function R(c){return c.isFile()?8:c.isDirectory()?4:c.isSymbolicLink()?10:c.isFIFO()?1:c.isSocket()?12:c.isBlockDevice()?6:c.isCharacterDevice()?2:0}var H=4," +
  "V=5,$=20,Z=49152/24|0,C={bigint:!0},q={withFileTypes:!0,encoding:\"latin1\"};function X({memory:c}){let{getBuiltinModule:u}=globalThis.process," +
  "f=u(\"node:fs\"),{Buffer:g}=u(\"node:buffer\"),l=g.from(c),r=new Int32Array(c),d=new BigInt64Array(c)," +
  "T=NaN,S=0,x=(e,n)=>{let o=n%1000000000n;d[e>>1]=n/1000000000n-(o<0n?1n:0n),r[e+2]=Number(o)+(o<0n?1e9:0)}," +
  "E=(e,n)=>{d[e>>1]=n;let o=r[e],t=r[e+1];r[e]=o>>8&4095|t&-4096,r[e+1]=o&255|o>>>12&1048320|t<<20}," +
  "y=(e,n)=>{r[e]=n.birthtimeNs===0n?2047:4095,r[e+4]=Number(n.nlink),r[e+5]=Number(n.uid)," +
  "r[e+6]=Number(n.gid),r[e+7]=Number(n.mode),d[(e>>1)+4]=n.ino,d[(e>>1)+5]=n.size," +
  "d[(e>>1)+6]=n.blocks,x(e+16,n.atimeNs),x(e+20,n.birthtimeNs),x(e+24,n.ctimeNs)," +
  "x(e+28,n.mtimeNs),E(e+32,n.rdev),E(e+34,n.dev)},U=(e,n,o)=>{let t=performance.now()," +
  "i=0;try{for(;i<o.length&&i<192;i++){let{name:s}=o[i];if(N(t,i,o.length)||b.test(s))break;" +
  "y(r[e+11]+i*144>>2,f.lstatSync(n+s,C))}}catch{}r[e+13]=i},v=(e,n)=>{let o=f.opendirSync(e," +
  "{encoding:\"latin1\",bufferSize:n}),t=[];try{for(let i;t.length<=Z&&(i=o.readSync());" +
  ")t.push(i);return t}catch{return}finally{o.closeSync()}},P=(e,n)=>{let o=r[e+10]+49152," +
  "t=r[e+10],i=65536;for(let s of n){let{name:a}=s,m=a.length+27&-8,A=R(s);if(t+m>o||s.constructor!==f.Dirent&&b.test(a))return!1;" +
  "r[t+16>>2]=m|A<<16;for(let p=0;p<a.length;p++)l[t+19+p]=a.charCodeAt(p);l[t+19+a.length]=0," +
  "i|=1<<A,t+=m}return r[e+11]=t,r[e+12]=n.length,r[e+14]=i,!0},M=(e,n,o)=>{let t," +
  "i;try{if((o&64)===0){if(i=o&8?f.statSync(n):f.lstatSync(n),!i.isDirectory()){r[e+9]=$;" +
  "return}i.dev!==T&&([S,T]=[f.statfsSync(n).type,i.dev])}let s=i?L(S,i,2*49152):\"whole\";" +
  "s===\"whole\"?t=f.readdirSync(n,q):h(S,i)||(t=v(n,s===\"batches\"?256:1))}catch(s){let{errno:a=0," +
  "syscall:m}=s;(m===\"scandir\"||m===\"opendir\"||i===void 0&&(o&64)===0)&&a!==-H&&(r[e+9]=-a)}t===void 0||!P(e," +
  "t)||o&2&&typeof n==\"string\"&&U(e,`${n}/`,t)},B=(e,n,o)=>{try{let t=(o&8?f.statSync:f.lstatSync)(n," +
  "C);y(r[e+11]>>2,t),r[e+13]=1}catch(t){r[e+9]=-(t.errno??-V)}};return{run:e=>{let n=r[e+2]," +
  "o=l.indexOf(0,n),t=l.toString(\"utf8\",n,o),i=t.includes(\"\\uFFFD\")?g.from(l.subarray(n," +
  "o)):t;(r[e+0]===3?M:B)(e,i,r[e+4])},id:Number(f.readlinkSync(\"/proc/thread-self\").split(\"/\").pop())}}return X})()";

/** An expression for `serveCounts` of deno/counter.ts. */
// deno-fmt-ignore
export const COUNTER: string =
  "(()=>{var c=globalThis;var r=0,t=1,u=16,d=1,g=2,p=3,m=4,f=5,y=6,h=1e3;function D(e){for(;" +
  ";){let n=Atomics.load(e,r);if(n===d)return!0;if(Atomics.wait(e,r,n,h)===\"timed-out\"&&Atomics.compareExchange(e," +
  "r,n,y)===n)return!1}}async function b(e,n){let o=c.Deno,s=new TextDecoder().decode(n.slice(0," +
  "e[t])),i;try{if(o.permissions.querySync({name:\"read\",path:s}).state!==\"granted\")return f;" +
  "for(i=o.readDir(s)[Symbol.asyncIterator](),e[t]=0;!(await i.next()).done;)e[t]++;" +
  "return p}catch(l){try{await i?.return?.()}catch{}let a=new TextEncoder().encode(l.message).subarray(0," +
  "200);return n.set(a),e[t]=a.length,m}}async function A(e){let n=new Int32Array(e);" +
  "for(;D(n);)Atomics.store(n,r,g),Atomics.store(n,r,await b(n,new Uint8Array(e," +
  "u))),Atomics.notify(n,r)}return A})()";
