// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var B=globalThis;function w(n){if(!B.Bun)return;let{noFTL:r}=Object(B.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let o of n){let s=Object.getOwnPropertyDescriptors(o.prototype??{});r?.(o);for(let{value:u,\n" +
  "get:e}of Object.values(s))r?.(u??e)}}var kn=.05,Gn=1e3;function Kn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===-1||Atomics.\n" +
  "compareExchange(n,128+r,-2,o)===-2}function an(n,r,o){let s=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "e=n[48]>=8,a=o*131072+16384,f=performance.now();do{let m=Atomics.add(n,s+1,1);if(m>=n[s+0])\n" +
  "return;let l=s+16+m*16;n[l+10]=n[l+11]=a,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(l),a=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let O=performance.now();(O-f>.25||n[48]!==0)&&mn(n,l,O-f),f=O}while(a<=u&&\n" +
  "(e||n[48]<8))}function mn(n,r,o){let s=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11)+(n[r+\n" +
  "15]>>7),u=n[48];o>.25*s?n[48]=Math.min(u+1+(s>>2),64):u>0&&(n[48]=u>>1)}function ln(n,r,o){\n" +
  "return o-r>32&&(r&7)===4&&performance.now()-n>.25*(r+2)}function cn(n,r,o,s){for(let u=52;u>\n" +
  "0;u--){r=r+1===54?2:r+1;let e=n[128+r];if((e===-2||e===-1&&!s)&&Kn(n,r,o))return r}return 0}\n" +
  "function un(n,r){let o=performance.now()+kn;for(;performance.now()<o;)if(Atomics.load(n,0)!==\n" +
  "r)return!0;return Atomics.wait(n,0,r,Gn)!==\"timed-out\"}function Y(n,r,o,s){let{id:u}=r;w([\n" +
  "Y,un,cn,an,mn,...r.hotCode??[]]);let e=64+o;if(Atomics.compareExchange(n,e,0,u)===0)for(let a=53;;){\n" +
  "let f=Atomics.load(n,0),m=cn(n,a,u,o>=16);if(m!==0)an(n,r,m),a=m,Atomics.store(n,128+m,-3),\n" +
  "Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&s();else if(!un(n,f)){\n" +
  "if(Atomics.store(n,e,-1),Atomics.load(n,0)===f)return s();if(Atomics.compareExchange(n,e,-1,\n" +
  "u)!==-1)return}}}var On={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var bn=256,fn=2048,Tn=4096,Nn=4;var W=4095,pn=4120,V=2;var X=4,dn=5,An=20,Sn=40;var j=1e3;var Hn=\"libc.so.6\";function gn({runtime:n,arch:r,memory:o}){let s=On[r],u=new Uint8Array(o),\n" +
  "e=globalThis,a=n!==\"bun\",f=a?\"u64\":\"ptr\",m=n===\"deno\"?\"parameters\":a?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":a?\"return\":\"returns\",O=n===\"deno\"?e.Deno:e.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),y=[],x=E=>{let b=O.dlopen(Hn,E);return y.push(b),n===\"node\"?b.functions:b.symbols},_={\n" +
  "lseek:{[m]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},onTwo:{[m]:[\"i32\",\"i32\",f,f,\"i32\"],[l]:\"i32\",name:\"\\\n" +
  "syscall\"},onFirst:{[m]:[\"i32\",f,\"i32\"],[l]:\"i32\",name:\"syscall\"},inLane:{[m]:[\"i32\",\"i32\",\n" +
  "\"buffer\",\"i32\"],[l]:\"i32\",name:\"syscall\",nonblocking:!0}},I=x({syscall:{[m]:[\"i32\",\"i32\",f,\n" +
  "\"i32\",\"i32\",f],[l]:\"i32\"},__errno_location:{[m]:[],[l]:a?\"pointer\":\"ptr\"},...n===\"deno\"&&_}),\n" +
  "t=n===\"deno\"?I:{};function i(E){let{name:b=E,...p}=_[E];return t[E]??=x({[b]:p})[b]}let c=I.\n" +
  "syscall,S;try{let E={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"},b={arguments:[\"i32\"],return:\"\\\n" +
  "i32\"};if(n===\"node\"){let{openat:p,getdents64:A,close:D}=x({openat:E,getdents64:E,close:b});\n" +
  "S={[s.openat]:p,[s.getdents64]:A,[s.close]:D}}}catch{}let N=I.__errno_location(),T=new Int32Array(\n" +
  "n===\"deno\"?O.UnsafePointerView.getArrayBuffer(N,4):a?O.toArrayBuffer(N,4,!1):O.toArrayBuffer(\n" +
  "N,0,4)),d=Number(n===\"deno\"?O.UnsafePointer.value(O.UnsafePointer.of(u)):a?O.getRawPointer(\n" +
  "u):O.ptr(u)),g=a?0n:0,U=E=>a?BigInt(d+E):d+E;function Mn(E,b,p,A,D,C){let h=a?BigInt(d+p):\n" +
  "d+p,M=S?.[E];for(let q=1;;q++){let Q=M?M(b,h,A):c(E,b,h,A,D,C?U(C):g),Z=T[0];if(Q>=0)return Q;\n" +
  "if(Z!==X||q===j)return-Z}}return{abi:s,libraries:y,inLane:I.inLane,call:Mn,plain(E,b){let p=S?.[E],\n" +
  "A=p?p(b):c(E,b,g,0,0,g),D=T[0];return A>=0?A:-D},seek(E,b,p){let A=i(\"lseek\")(E,b,p),D=T[0];\n" +
  "return BigInt(A)===-1n?BigInt(-D):BigInt(A)},callOnTwo(E,b,p,A,D){for(let C=1;;C++){let h=i(\n" +
  "\"onTwo\")(E,b,U(p),U(A),D),M=T[0];if(h>=0)return h;if(M!==X||C===j)return-M}},getcwd(E,b){let p=i(\n" +
  "\"onFirst\")(s.getcwd,U(E),b);return p>=0?p:-T[0]}}}var zn=24,_n=46,$n=5462,qn=17;function Cn(n,r,o){let s=r[o+11],u=0,e=0;for(let a=r[o+10];a<\n" +
  "s;){let f=r[a+16>>2]&65535,m=n[a+19];if(f<zn||(f&7)!==0||a+f>s||m===0)return!1;let l=m!==_n?\n" +
  "1:n[a+19+(n[a+19+1]===_n?2:1)],O=n[a+18];l===0?n[a+18]=15:((O>15||($n&1<<O)===0)&&(O=n[a+18]=\n" +
  "0),e|=1<<O,u++),a+=f}return r[o+12]=u,r[o+14]=e,!0}function hn(n){let r=gn(n),{abi:o,call:s}=r,\n" +
  "u=new Uint8Array(n.memory),e=new Int32Array(n.memory);function a(t,i){u[i]=0;let c=s(o.statx,\n" +
  "t,i,Tn,W,i+8);return c===-V||c===0&&e[(i+8>>2)+4]===0}function f(t,i){let c=e[t+11],S=e[t+\n" +
  "12],N=fn|bn,T=performance.now(),d=0;for(let g=e[t+10];g<c;g+=e[g+16>>2]&65535)if(u[g+18]!==\n" +
  "15){if(d===192||ln(T,d,S)||s(o.statx,i,g+19,N,W,c+d*144)<0)break;d++}e[t+13]=d}function m(t,i){\n" +
  "let c=e[t+10],S=c+e[t+5],N=c,T;do T=s(o.getdents64,i,N,S-N,0,0),T>0&&(N+=T);while(T>0&&S-N>=\n" +
  "pn);return T===-V&&a(i,N)&&(T=0),e[t+11]=N,Cn(u,e,t)?(T===0&&(e[t+14]|=65536),(e[t+4]&2)!==\n" +
  "0&&f(t,i),T):(e[t+11]=c,-dn)}function l(t){let i=e[t+10];e.set([e[t+3],0,0,0,Nn,0],i>>2);let c=r.\n" +
  "callOnTwo(o.openat2,e[t+1],e[t+2],i,24);return c===-Sn?-An:c}function O(t){let i=e[t+4],c=(i&\n" +
  "16)!==0?1024:0;return(e[t+14]&(65536|qn|c))!==65536?!1:(i&2)!==0?e[t+13]===e[t+12]:(i&4)===\n" +
  "0}function y(t){let i=(e[t+4]&32)===0?s(o.openat,e[t+1],e[t+2],e[t+3],0,0):l(t);if(i<0)return i;\n" +
  "if(e[t+8]=i,e[t+0]===1)return 0;let c=m(t,i);return c===0&&O(t)&&(e[t+8]=-1,r.plain(o.close,\n" +
  "i)),c}function x(t){let i=e[t+0],c=e[t+1],S=e[t+2],N=e[t+10];if(i===4)return e[t+13]=1,s(o.\n" +
  "statx,c,S,e[t+3],W,N);if(i===2){if((e[t+4]&1)===0)return m(t,c);let d=r.seek(c,new BigInt64Array(\n" +
  "n.memory,t+6<<2,1)[0],0);return d<0n?Number(d):m(t,c)}let T=i===5?s(o.read,c,N,e[t+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,c,S,N,e[t+5]);return e[t+11]=N+Math.max(T,0),T}function _(t){let i=e[t+\n" +
  "0],c=i===3||i===1?y(t):x(t);c<0&&(e[t+9]=-c)}let I=[_,y,m,O,Cn,s,r.plain];return{libc:r,run:_,\n" +
  "hotCode:I,id:r.plain(o.gettid,0)}}function Ue({setup:n,index:r},o){Y(new Int32Array(n.memory),hn(n),r,o)}return Ue})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function R(n){if(!E.Bun)return;let{noFTL:t}=Object(E.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let r of n){let u=Object.getOwnPropertyDescriptors(r.prototype??{});t?.(r);for(let{value:o,\n" +
  "get:f}of Object.values(u))t?.(o??f)}}var dn=.05,pn=1e3;function gn(n,t,r){return Atomics.compareExchange(n,128+t,-1,r)===-1||Atomics.\n" +
  "compareExchange(n,128+t,-2,r)===-2}function M(n,t,r){let u=r*131072>>2,o=(r+1)*131072-77056,\n" +
  "f=n[48]>=8,p=r*131072+16384,d=performance.now();do{let m=Atomics.add(n,u+1,1);if(m>=n[u+0])\n" +
  "return;let l=u+16+m*16;n[l+10]=n[l+11]=p,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),p=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();(x-d>.25||n[48]!==0)&&H(n,l,x-d),d=x}while(p<=o&&\n" +
  "(f||n[48]<8))}function H(n,t,r){let u=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11)+(n[t+\n" +
  "15]>>7),o=n[48];r>.25*u?n[48]=Math.min(o+1+(u>>2),64):o>0&&(n[48]=o>>1)}function K(n,t,r){\n" +
  "return r-t>32&&(t&7)===4&&performance.now()-n>.25*(t+2)}function G(n,t,r,u){for(let o=52;o>\n" +
  "0;o--){t=t+1===54?2:t+1;let f=n[128+t];if((f===-2||f===-1&&!u)&&gn(n,t,r))return t}return 0}\n" +
  "function W(n,t){let r=performance.now()+dn;for(;performance.now()<r;)if(Atomics.load(n,0)!==\n" +
  "t)return!0;return Atomics.wait(n,0,t,pn)!==\"timed-out\"}function F(n,t,r,u){let{id:o}=t;R([\n" +
  "F,W,G,M,H,...t.hotCode??[]]);let f=64+r;if(Atomics.compareExchange(n,f,0,o)===0)for(let p=53;;){\n" +
  "let d=Atomics.load(n,0),m=G(n,p,o,r>=16);if(m!==0)M(n,t,m),p=m,Atomics.store(n,128+m,-3),Atomics.\n" +
  "add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&u();else if(!W(n,d)){if(Atomics.\n" +
  "store(n,f,-1),Atomics.load(n,0)===d)return u();if(Atomics.compareExchange(n,f,-1,o)!==-1)return}}}var xn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function Y(n){\n" +
  "return xn.includes(n)}function L(n,{size:t,nlink:r}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "r===1)}function j(n,t,r){return L(t,r)&&r.size*(t===801189825?40:1)<=n}var hn=11,An=49152/24|0;function yn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var V={bigint:!0},\n" +
  "q={withFileTypes:!0,encoding:\"latin1\"};function Z({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,r=t(\"node:fs\"),u=t(\"node:buffer\").Buffer.from(n),o=new Int32Array(n),f=new BigInt64Array(\n" +
  "n),p=NaN,d=0;function m(e,i){let s=i%1000000000n;f[e>>1]=i/1000000000n-(s<0n?1n:0n),o[e+2]=\n" +
  "Number(s)+(s<0n?1e9:0)}function l(e,i){f[e>>1]=i;let s=o[e],c=o[e+1];o[e]=s>>8&4095|c&-4096,\n" +
  "o[e+1]=s&255|s>>>12&1048320|c<<20}function x(e,i){o[e]=i.birthtimeNs===0n?2047:4095,o[e+4]=\n" +
  "Number(i.nlink),o[e+5]=Number(i.uid),o[e+6]=Number(i.gid),o[e+7]=Number(i.mode),f[(e>>1)+4]=\n" +
  "i.ino,f[(e>>1)+5]=i.size,f[(e>>1)+6]=i.blocks,m(e+16,i.atimeNs),m(e+20,i.birthtimeNs),m(e+\n" +
  "24,i.ctimeNs),m(e+28,i.mtimeNs),l(e+32,i.rdev),l(e+34,i.dev)}function X(e,i,s){let c=performance.\n" +
  "now(),a=0;try{for(;a<s.length&&a<192;a++){let{name:g}=s[a];if(K(c,a,s.length)||D.test(g))break;\n" +
  "x(o[e+11]+a*144>>2,r.lstatSync(i+g,V))}}catch{}o[e+13]=a}function J(e){let i=Y(d)?256:1,s=r.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:i}),c=[];try{for(let a;c.length<=An&&(a=s.readSync());)\n" +
  "c.push(a)}finally{s.closeSync()}return c}function Q(e,i){let s=o[e+10]+49152,c=o[e+10],a=65536;\n" +
  "for(let g of i){let{name:b}=g,T=b.length+27&-8,v=yn(g);if(c+T>s||g.constructor!==r.Dirent&&\n" +
  "D.test(b))return!1;o[c+16>>2]=T|v<<16;for(let A=0;A<b.length;A++)u[c+19+A]=b.charCodeAt(A);\n" +
  "u[c+19+b.length]=0,a|=1<<v,c+=T}return o[e+11]=c,o[e+12]=i.length,o[e+14]=a,!0}function w(e,i){\n" +
  "let s=i&8?r.statSync(e):r.lstatSync(e);if(s.isDirectory())return s.dev!==p&&([d,p]=[r.statfsSync(\n" +
  "e).type,s.dev]),j(2*49152,d,s)?r.readdirSync(e,q):L(d,s)?void 0:J(e)}function nn(e,i,s){let c=s&\n" +
  "64?r.readdirSync(i,q):w(i,s);return c===void 0||!Q(e,c)?!1:(s&2&&X(e,`${i}/`,c),!0)}function en(e,i,s){\n" +
  "return x(o[e+11]>>2,(s&8?r.statSync:r.lstatSync)(i,V)),o[e+13]=1,!0}function tn(e){let i=o[e+\n" +
  "2],s=u.indexOf(0,i),c=!1;try{let a=u.toString(\"utf8\",i,s);c=s-i<4096&&!a.includes(\"\\uFFFD\")&&\n" +
  "(o[e+0]===3?nn:en)(e,a,o[e+4])}catch{}c||(o[e+9]=hn)}return{run:tn,id:Number(r.readlinkSync(\n" +
  "\"/proc/thread-self\").split(\"/\").pop())}}function ne({setup:n,index:t},r){F(new Int32Array(n.memory),Z(n),t,r)}return ne})()\n";
